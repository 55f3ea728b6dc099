#include "meant/corpus/phrase_list.h"

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

struct PhraseList : ::testing::Test {
  std::string Read(const std::string& name, const std::string& bytes) {
    const auto phrases = ReadPhraseList(testing::TemporaryFolder().Write(name, bytes), reporter);
    return Join(MapEach(phrases, [](auto& phrase) { return phrase.text; }), "|");
  }

  testing::NoteCollector reporter;
};

TEST_F(PhraseList, IsTheSameHoweverItIsMarkedOrTabled) {
  const std::vector<std::pair<const char*, const char*>> forms{
      {"a.txt", "Yes, please\n2 pills\nCall Zoë\n"},
      {"a.txt", "1. Yes, please\n2) 2 pills\n(3) Call Zoë\n"},
      {"a.txt", "- Yes, please\n* 2 pills\n•Call Zoë\n"},
      {"a.txt", "a) Yes, please\n10: 2 pills\n11.Call Zoë\n"},
      {"a.txt", "1\tYes, please\n2\t2 pills\n3\tCall Zoë\n"},
      {"a.csv", "Phrase\n\"Yes, please\"\n2 pills\nCall Zoë\n"},
      {"a.csv", "Yes, please\n2 pills\nCall Zoë\n"},
      {"a.csv",
       "kind,phrase,uses\nreply,\"Yes,\nplease\",3\n,2 pills,4\nfamily and friends,Call "
       "Zoë,\n,,\n"},
      {"a.csv", "sep=;\nNo;What I say\n1;Yes, please\n2;2 pills\n3;Call Zoë\n"},
      {"a.csv", "My list,\n,\nphrase,uses\n\"Yes, please\",1\n2 pills,2\nCall Zoë,3\n"},
      {"a.csv", "# Exported today\nkind;text\nreply;Yes, please\n;2 pills\npeople;Call Zoë\n"},
      {"a.tsv", "\ttext\n0\tYes, please\n1\t2 pills\n2\tCall Zoë\n"}};
  for (const auto& [name, bytes] : forms)
    EXPECT_EQ(Read(name, bytes), "Yes, please|2 pills|Call Zoë") << bytes;
  EXPECT_THAT(reporter.notes(), ::testing::IsEmpty());
}

TEST_F(PhraseList, KeepsNumbersAndCommasThatAreSaid) {
  EXPECT_EQ(Read("a.txt", "3.5 tablets\n-5 outside\n5 - 10 minutes\n"),
            "3.5 tablets|-5 outside|5 - 10 minutes");
  EXPECT_EQ(Read("a.txt", "Yes, please\nNo, thank you\n"), "Yes, please|No, thank you");
  EXPECT_EQ(Read("a.txt", "Hello\nSiri, message\nStop\n"), "Hello|Siri, message|Stop");
  EXPECT_EQ(Read("a.txt", "call\tme\nhelp\tme\n"), "call\tme|help\tme");
}

TEST_F(PhraseList, LosesWhateverCountsItsLines) {
  for (const char* list :
       {"#9 Yes\n#10 No\n#11 Help\n", "1.9 Yes\n1.10 No\n2.1 Help\n", "III. Yes\nIV. No\nV. Help\n",
        "i) Yes\nii) No\niii) Help\n", "a. Yes\nb. No\nc. Help\n"})
    EXPECT_EQ(Read("a.txt", list), "Yes|No|Help") << list;
  EXPECT_EQ(Read("a.txt", "My list\n1 Yes\n2 No\n3 Help\n"), "My list|Yes|No|Help");
  EXPECT_EQ(Read("a.txt", "0.5 pills\n1.5 pills\n2.5 pills\n"), "0.5 pills|1.5 pills|2.5 pills");
  EXPECT_EQ(Read("a.txt", "0.1 mg\n0.2 mg\n0.3 mg\n"), "0.1 mg|0.2 mg|0.3 mg");
  EXPECT_EQ(Read("a.txt", "a) Yes\nb) No\nc) Help\n2 pills\n"), "Yes|No|Help|2 pills");
  EXPECT_EQ(Read("a.txt", "A. Lee\nDr. Lee\nB. Lee\n"), "A. Lee|Dr. Lee|B. Lee");
}

TEST_F(PhraseList, SaysWhereItHadToGuess) {
  using ::testing::HasSubstr;
  EXPECT_EQ(Read("a.csv", "food,I am hungry\nfood,More tea please\n"),
            "I am hungry|More tea please");
  EXPECT_EQ(Read("a.txt", "1 Yes\n2 No\n3 Help\n"), "Yes|No|Help");
  Read("a.txt", "Fine\nLa\xEB Bösâ Tiçv\n");
  EXPECT_THAT(reporter.notes(), ::testing::ElementsAre(
                                    HasSubstr("from column 2"), HasSubstr("the number that starts"),
                                    HasSubstr("a.txt:2: a character is damaged")));
}

}  // namespace
}  // namespace meant
