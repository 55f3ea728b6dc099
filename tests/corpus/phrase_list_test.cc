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
      {"a.txt", "9.) Yes, please\n10.\t2 pills\n11.Call Zoë\n"},
      {"a.tsv", "1\tYes, please\n2\t2 pills\n3\tCall Zoë\n"},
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

TEST_F(PhraseList, IsNoTableOrNumberedListForLookingLikeOne) {
  EXPECT_EQ(Read("a.txt", "Text, please\nCall me, please\n"), "Text, please|Call me, please");
  EXPECT_EQ(Read("a.txt", "1 tablet\n2 tablets\n3 tablets\n"), "1 tablet|2 tablets|3 tablets");
  EXPECT_EQ(Read("a.txt", "Room, 12\nFloor, 3\nBed, 4\n"), "Room, 12|Floor, 3|Bed, 4");
  EXPECT_EQ(Read("a.txt", "1.1 mg\n1.2 mg\n1.3 mg\n"), "1.1 mg|1.2 mg|1.3 mg");
  EXPECT_EQ(Read("a.txt", "A. Lee\nB. Lee\nC. Lee\n"), "A. Lee|B. Lee|C. Lee");
  EXPECT_EQ(Read("a.txt", "999 - quickly\n8: my room\n"), "999 - quickly|8: my room");
  EXPECT_THAT(reporter.notes(), ::testing::IsEmpty());
}

TEST_F(PhraseList, SaysWhatIsUnclear) {
  EXPECT_ERROR(Read("a.csv", "food,I am hungry\nfood,More tea please\n"),
               "a.csv:1: several columns hold words");
  Read("a.txt", "Fine\nLa\uFFFD Bösâ Tiçv\n");
  EXPECT_THAT(reporter.notes(),
              ::testing::ElementsAre(::testing::HasSubstr("a.txt:2: a character is damaged")));
}

}  // namespace
}  // namespace meant
