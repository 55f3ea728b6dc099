#include "meant/language/written.h"

#include <gmock/gmock.h>

#include "meant/base/text.h"
#include "meant/language/digits.h"
#include "meant/language/numbers.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

using ::testing::ElementsAre;

TEST(WrittenSentence, IsInSentenceCaseWithAFullStop) {
  EXPECT_EQ(WrittenSentence({"ÉTÉ", "IS", "WHEN", "I", "THINK", "I'LL", "GO"}),
            "Été is when I think I'll go.");
  EXPECT_EQ(WrittenSentence({"is", "Zoë", "in?"}), "Is Zoë in?");
  EXPECT_EQ(WrittenSentence({"iPad", "on"}), "iPad on.");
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
  EXPECT_EQ(like("can john bring twenty tapes today"), "Can John bring 20 tapes today?");
  EXPECT_EQ(like("OH WELL I CAN"), "Oh well, I can?");
  EXPECT_EQ(like("WELL"), "Well?");
  EXPECT_EQ(WrittenLike({"call", "Anushka"}, ""), "Call Anushka.");
}

TEST(WrittenLike, KeepsTheMarksOfAWordThatIsReplacedAndWhatWasTyped) {
  EXPECT_EQ(WrittenLike(SplitWords("hi Anna come in"), "Hi, Hannah. Gum in."),
            "Hi, Anna. Come in.");
  EXPECT_EQ(WrittenLike(SplitWords("Is it at 10:30?"), "Is it a tent?"), "Is it at 10:30?");
  EXPECT_EQ(WrittenLike(SplitWords("on the bbc now"), "On the BBC."), "On the BBC now.");
}

TEST(WrittenLike, NeverLeavesHalfOfANumberInDigits) {
  EXPECT_EQ(WrittenLike(SplitWords("take twenty five"), "Take 20."), "Take 25.");
  EXPECT_EQ(WrittenLike(SplitWords("the twenty first"), "The 20 fist."), "The twenty first.");
  EXPECT_EQ(WrittenLike(SplitWords("dial five nine two"), "Dial 5, 1, 2."), "Dial five nine two.");
}

TEST(AsSentence, ChangesOnlyTheFirstLetterAndTheLastMark) {
  EXPECT_EQ(AsSentence("BBC"), "BBC.");
  EXPECT_EQ(AsSentence("take twenty, or 30,"), "Take twenty, or 30.");
  EXPECT_EQ(AsSentence("iPad?"), "iPad?");
}

TEST(SplitSentences, KnowsAnAbbreviationAndADecimalFromAStop) {
  EXPECT_THAT(SplitSentences("Ask Mr. Li for 2.5 mg. Is Zoë in? Yes!"),
              ElementsAre("Ask Mr. Li for 2.5 mg.", "Is Zoë in?", "Yes!"));
  EXPECT_THAT(SplitSentences(""), ElementsAre());
}

TEST(WithDigits, WritesANumberWhollyOneWay) {
  EXPECT_EQ(WithDigits("Walk one hundred and twenty steps."), "Walk 120 steps.");
  EXPECT_EQ(WithDigits("Between twenty and thirty."), "Between 20 and 30.");
  for (const char* text : {"The twenty first.", "A hundred and twenty.", "Thirteen point five.",
                           "One hundred twenty-one.", "Twenty and a half.", "Nineteen oh five.",
                           "Forty billion.", "The one hundred and fortieth."})
    EXPECT_EQ(WithDigits(text), text);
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
