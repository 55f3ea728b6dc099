#include "meant/language/written.h"

#include <gmock/gmock.h>

#include "meant/base/text.h"
#include "meant/language/numbers.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

using ::testing::ElementsAre;

TEST(WrittenSentence, IsInSentenceCaseWithAFullStop) {
  EXPECT_EQ(WrittenSentence({"ÉTÉ", "IS", "WHEN", "I", "THINK", "I'LL", "GO"}),
            "Été is when I think I'll go.");
  EXPECT_EQ(WrittenSentence({"is", "Zoë", "in?"}), "Is Zoë in?");
  EXPECT_EQ(WrittenSentence({}), "");
}

TEST(WrittenSentence, IsTheSameWhateverAWordProcessorMadeOfItsMarks) {
  for (const char* typed : {"“It’s cold.”", "\"it's cold\"", "‘IT’S COLD.’", "« It's cold »"})
    EXPECT_EQ(WrittenSentence(SplitWords(typed)), "It's cold.") << typed;
  EXPECT_EQ(WrittenSentence(SplitWords("’Tis 5–10—or so…")), "'Tis 5-10 - or so...");
}

TEST(WrittenLike, KeepsTheCapitalsMarksAndDigitsOfTheWordsThatStay) {
  const auto like = [](const char* words) {
    return WrittenLike(SplitWords(words), "Well, can John bring 21 tapes?");
  };
  EXPECT_EQ(like("WELL CAN JOHN BRING TWENTY ONE CAPES"), "Well, can John bring 21 capes?");
  EXPECT_EQ(like("can john bring twenty tapes today"), "Can John bring twenty tapes today?");
  EXPECT_EQ(like("OH WELL I CAN"), "Oh well, I can?");
  EXPECT_EQ(like("WELL"), "Well?");
  EXPECT_EQ(WrittenLike({"CALL", "Anushka"}, ""), "Call Anushka.");
}

TEST(WithDigits, UndoesNumberWords) {
  for (int number = 13; number < 3'000'000; number += 1 + number / 7) {
    const std::string digits = std::to_string(number);
    EXPECT_EQ(WithDigits("Say " + Join(NumberWords(digits), " ") + "."), "Say " + digits + ".");
  }
  EXPECT_EQ(WithDigits("Dial zero one one, then nine."), "Dial 011, then nine.");
  for (const char* text : {"One of the twelve.", "At two thirty.", "A hundred times.", "Six two."})
    EXPECT_EQ(WithDigits(text), text);
}

TEST(AddAsTyped, KeepsAccentsAndNewNamesAndLeavesKnownWordsAlone) {
  Lexicon lexicon(PhoneSet({"AH", "B", "EY", "F", "K", "N", "T"}));
  const std::vector<Phone> planted{2, 2, 2};
  for (const char* word : {"cafe", "don't", "two"}) lexicon.Add(word, {planted});
  EXPECT_THAT(AddAsTyped(SplitWords("Dont [cough] 2 café, Bunt!"), lexicon),
              ElementsAre("café", "Bunt"));
  EXPECT_EQ(lexicon.Pronunciations(*lexicon.Find("café"))[0].phones, planted);
  EXPECT_THAT(CleanWords({"CAFÉ", "bunt"}, lexicon), ElementsAre("café", "Bunt"));
}

}  // namespace
}  // namespace meant
