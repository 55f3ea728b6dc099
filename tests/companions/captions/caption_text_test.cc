// From phones to lines of text, and from typed lines to replies.
#include <sys/stat.h>

#include <fstream>
#include <utility>

#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/companions/captions/captioner.h"
#include "meant/companions/captions/typed_replies.h"
#include "meant/report/transcript_formats.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::ElementsAre;

const PhoneSet kPhones({"A", "K", "S"});
constexpr const char* kPlainRules = "A = a\nK = k\nS = s\n";

std::vector<Phone> Phones(const std::string& names, const PhoneSet& phones = kPhones) {
  std::vector<Phone> found;
  for (const std::string& name : SplitWords(names)) found.push_back(phones.Find(name).value());
  return found;
}

Speller SpellerOf(const std::string& rules, Reporter& reporter) {
  const testing::TemporaryFolder folder;
  return {RuleTable::Load(folder.Write("rules", rules)), kPhones, reporter};
}

Speller SpellerOf(const std::string& rules) {
  Reporter silent;
  return SpellerOf(rules, silent);
}

TEST(Speller, TakesTheLongestRuleThenTheStrictestThenTheFirst) {
  const Speller speller = SpellerOf(
      "# Comment\nA = a\nA = never\nk=c\nS = s  # Comment\nK S = x\nK | = ck\n|A| = I\nS S =\n");
  EXPECT_EQ(speller.Spell(Phones("K A K S")), "cax");
  EXPECT_EQ(speller.Spell(Phones("K A K")), "cack");
  EXPECT_EQ(speller.Spell(Phones("A")), "I");
  EXPECT_EQ(speller.Spell(Phones("A S S A")), "aa");
}

TEST(Speller, NamesTheLineAndTheCause) {
  EXPECT_ERROR(SpellerOf("A = a\n\nK k\n"), "rules:3: expected phones, = and letters");
  EXPECT_ERROR(SpellerOf("| = a\n"), "rules:1: there is no phone");
  EXPECT_ERROR(SpellerOf("A | K = a\n"), "rules:1: a | stands for the edge");
  EXPECT_ERROR(SpellerOf("A = a K = k\n"), "rules:1: a line may hold only one rule");
  EXPECT_ERROR(SpellerOf("A = a as in cat\n"), "rules:1: the letters");
  EXPECT_ERROR(SpellerOf("# Nothing\n"), "there is no rule");
  EXPECT_ERROR(SpellerOf("A = a\nK | = k\n"), "there is none for K S");
  EXPECT_ERROR(RuleTable::Load("swedish"), "the built-in rules are english and finnish");
  testing::NoteCollector notes;
  SpellerOf(std::string(kPlainRules) + "KS = x\n", notes);
  EXPECT_THAT(notes.notes(), ElementsAre(::testing::HasSubstr("rules:4: \"KS\" is not a phone")));
}

TEST(Speller, HasEnglishForArpabetAndNamesForUnknownPhones) {
  const PhoneSet arpabet(
      SplitWords("AA AE AH AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N "
                 "NG OW OY P R S SH T TH UH UW V W Y Z ZH"));
  testing::NoteCollector notes;
  const Speller english = Speller::For(arpabet, notes);
  EXPECT_TRUE(notes.notes().empty());
  EXPECT_EQ(english.Spell(Phones("K W IY N", arpabet)), "queen");
  EXPECT_EQ(english.Spell(Phones("TH AE NG K S", arpabet)), "thanks");
  EXPECT_EQ(english.Spell(Phones("T AY M", arpabet)), "time");
  EXPECT_EQ(Speller::For(PhoneSet({"ʃ", "ə"}), notes).Spell({3, 2}), "əʃ");
  EXPECT_EQ(notes.notes().size(), 1U);
}

TEST(PronounceByRules, ReadsFinnishAndSpellsItBack) {
  Recording recording;
  recording.words = SplitWords("Hyvää päivää, kaupungin PANKKI! Kenkä ei wau");
  const Lexicon lexicon = PronounceByRules({recording}, RuleTable::Load("finnish"));
  const auto said = [&](const char* word) {
    return lexicon.Pronunciations(lexicon.Find(word).value())[0].phones;
  };
  EXPECT_EQ(said("hyvää"), Phones("h y v ää", lexicon.phones()));
  EXPECT_EQ(said("kaupungin"), Phones("k a u p u ŋŋ i n", lexicon.phones()));
  EXPECT_EQ(said("pankki"), Phones("p a ŋ kk i", lexicon.phones()));
  EXPECT_FALSE(lexicon.Find("wau"));
  Reporter silent;
  const Speller speller = Speller::For(lexicon.phones(), silent);
  for (const char* word : {"hyvää", "päivää", "kaupungin", "pankki", "kenkä", "ei"})
    EXPECT_EQ(speller.Spell(said(word)), word);
}

WordBreaks BreaksOfTwoWords() {
  WordBreaks breaks;
  breaks.Add(Phones("K A"), 9);
  breaks.Add(Phones("S A K S"), 9);
  return breaks;
}

double WordCost(const WordBreaks& breaks, std::vector<Phone> word) {
  word.push_back(kNoPhone);
  WordBreaks::History history{};
  double cost = 0;
  for (const Phone phone : word) {
    cost += breaks.Cost(history, phone);
    history = {history[1], phone};
  }
  return cost;
}

TEST(WordBreaks, CostsAWordAsWittenAndBellDo) {
  WordBreaks breaks;
  breaks.Add(Phones("A"), 1);
  // For both A and the end: (1 + 2 × 0.01) / 4, then twice (1 + that) / 2.
  EXPECT_NEAR(WordCost(breaks, Phones("A")), -2 * std::log(0.81375), 1e-9);
}

TEST(WordBreaks, FindsTheCheapestOfAllSplits) {
  const WordBreaks breaks = BreaksOfTwoWords();
  EXPECT_THAT(breaks.Split(Phones("K A S A K S K A")), ElementsAre(2, 4, 2));
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<Phone> phones(7);
    for (Phone& phone : phones) phone = kFirstSpeechPhone + random.Below(3);
    // Bit i tells that a word ends with phone i.
    const auto cost = [&](int ends) {
      double sum = 0;
      for (int i = 0, start = 0; i < 7; ++i) {
        if ((ends >> i & 1) != 0)
          sum += WordCost(breaks,
                          {phones.begin() + std::exchange(start, i + 1), phones.begin() + i + 1});
      }
      return sum;
    };
    int found = 0, end = 0;
    for (const int length : breaks.Split(phones)) found |= 1 << ((end += length) - 1);
    ASSERT_EQ(end, 7);
    for (int ends = 64; ends < 128; ++ends) ASSERT_LE(cost(found), cost(ends) + 1e-9);
  }
}

TEST(MakeCues, BreaksWordsAtPausesAndLinesAtLongOnesOrWhenFull) {
  std::vector<HeardPhone> heard;
  const auto say = [&](const std::string& names, double time) {
    for (const Phone phone : Phones(names)) {
      heard.push_back({phone, time, time + 0.125});
      time += 0.125;
    }
  };
  say("K A K", 1);
  say("A", 1.625);
  for (int n = 0; n < 9; ++n) say("S A K S", 3600 + 0.5 * n);
  std::string text;
  for (const Cue& cue : MakeCues(heard, BreaksOfTwoWords(), SpellerOf(kPlainRules)))
    text += FormatWebVtt(cue);
  EXPECT_EQ(text,
            "00:00:01.000 --> 00:00:01.750\nka k a\n\n"
            "01:00:00.000 --> 01:00:04.000\nsaks saks saks saks saks saks saks saks\n\n"
            "01:00:04.000 --> 01:00:04.500\nsaks\n\n");
}

TEST(FormatWebVtt, CarriesRoundingAndEscapesMarkup) {
  EXPECT_EQ(FormatWebVtt({59.9996, 61.25, "<a>&-->"}),
            "00:01:00.000 --> 00:01:01.250\n&lt;a&gt;&amp;--&gt;\n\n");
}

TEST(TypedReplies, HandsOverEachLineOfAFile) {
  const testing::TemporaryFolder folder;
  std::vector<std::string> lines;
  TypedReplies(folder.Write("typed", "\xEF\xBB\xBFyes \r\n\r\nkyllä"),
               [&](const std::string& line) { lines.push_back(line); })
      .Finish();
  EXPECT_THAT(lines, ElementsAre("yes", "kyllä"));
  EXPECT_ERROR(TypedReplies(folder.Path("none"), {}), "none: no such file");
}

TEST(TypedReplies, AnswersWhileThePipeIsOpenAndStopsWithoutItsEnd) {
  const testing::TemporaryFolder folder;
  ASSERT_EQ(mkfifo(folder.Path("pipe").c_str(), 0600), 0);
  std::string reply;
  std::promise<void> replied;
  TypedReplies replies(folder.Path("pipe"), [&](const std::string& line) {
    reply = line;
    replied.set_value();
  });
  std::ofstream keyboard(folder.Path("pipe"));
  keyboard << "hello\nhalf a li" << std::flush;
  replied.get_future().wait();
  replies.Stop();
  EXPECT_EQ(reply, "hello");
}

}  // namespace
}  // namespace meant
