#include "meant/dictation/typed_message.h"

#include <gmock/gmock.h>

#include "meant/base/random.h"
#include "meant/base/text.h"

namespace meant {
namespace {

/// A window that holds some text already.
struct Editor final : Keyboard {
  void Type(const std::string& typed) override { text += ToCodePoints(typed); }
  void Press(Key key, int times) override {
    key == Key::kEnter ? text.append(times, U'\n') : text.erase(text.size() - times);
    enters += key == Key::kEnter ? times : 0;
  }
  std::string Window() override { return window; }

  std::u32string text = U"Mine. ";
  std::string window;
  int enters = 0;
};

struct Typing : ::testing::Test {
  std::string text() const { return ToUtf8(editor.text); }

  Editor editor;
  TypedMessage message{editor};
};

TEST_F(Typing, AMarkReplacesTheStopAndTheSentenceGoesOn) {
  message.AddSentence({"Hello.", "Yellow."}, false);
  message.AddMark(",");
  EXPECT_TRUE(message.Pick(1));
  EXPECT_FALSE(message.Pick(2));
  message.AddSentence({"Zoë is here."}, true);
  message.AddMark(";");
  message.AddSentence({"Come in."}, false);
  EXPECT_EQ(text(), "Mine. Yellow, Zoë is here; come in. ");
  EXPECT_EQ(message.TakeUnsaid(), "Yellow, Zoë is here; come in. ");
  EXPECT_EQ(message.TakeUnsaid(), "Come in. ");
  message.Scratch();
  message.Scratch();
  EXPECT_EQ(text(), "Mine. Yellow, Zoë is here. ");
  message.Clear();
  EXPECT_EQ(text(), "Mine. ");
  message.Undo();
  EXPECT_EQ(text(), "Mine. Yellow, Zoë is here. ");
}

TEST_F(Typing, NothingIsErasedInAnotherWindowOrAfterALongWhile) {
  message.AddSentence({"One."}, false);
  editor.window = "another";
  message.Resume(1);
  EXPECT_FALSE(message.Scratch());
  message.AddSentence({"Two."}, false);
  message.Resume(1000);
  EXPECT_FALSE(message.Clear() || message.Undo());
  EXPECT_EQ(text(), "Mine. One. Two. ");
}

TEST_F(Typing, NoOrderOfCommandsErasesOtherTextOrPressesEnterUnasked) {
  Random random(1);
  int asked = 0;
  for (int step = 0; step < 3000; ++step) {
    const float draw = random.Uniform(0, 8);
    if (draw < 2)
      message.AddSentence({"Café\n\tnoir\x1b.", "No."}, false);
    else if (draw < 3)
      message.AddMark("?");
    else if (draw < 3.3) {
      message.AddMark("\n");
      ++asked;
    } else if (draw < 4)
      message.Pick(1);
    else if (draw < 6)
      message.Scratch();
    else if (draw < 7)
      message.Clear();
    else
      message.Undo();
    ASSERT_TRUE(StartsWith(text(), "Mine. "));
  }
  EXPECT_EQ(editor.enters, asked);
  EXPECT_EQ(text().find_first_of("\t\x1b"), std::string::npos);
}

}  // namespace
}  // namespace meant
