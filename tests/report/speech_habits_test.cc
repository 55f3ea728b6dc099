// Planted habits, as two scripted recognisers hear them.
#include "meant/report/speech_habits.h"

#include <gmock/gmock.h>

#include "meant/base/text.h"
#include "meant/report/plain_report.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

struct Hearings : ::testing::Test {
  Hearings() {
    profile.lexicon = Lexicon(PhoneSet({"AE", "AH", "B", "IH", "K", "N", "P", "S", "T"}));
    for (const std::string word :
         {"K AE P", "K AE N", "K IH N", "K IH P", "S AE P", "S IH N", "B AE S", "P AE S", "N IH S"})
      profile.lexicon.Add(ReplaceAll(word, " ", ""), {PhonesOf(word)});
  }
  std::vector<Phone> PhonesOf(const std::string& names) const {
    return MapEach(SplitWords(names), [&](const std::string& name) {
      return profile.lexicon.phones().Find(name).value();
    });
  }
  /// The first recogniser hears `heard`, and so does the second unless `is_alone`.
  void Say(const std::string& said, const std::string& heard, int times = 1,
           bool is_alone = false) {
    Take take;
    take.recording.words = {ReplaceAll(said, " ", "")};
    take.batch = batch;
    take.misfit = 0;
    take.heard = {PhonesOf(heard), PhonesOf(is_alone ? said : heard)};
    profile.takes.insert(profile.takes.end(), times, take);
  }
  std::vector<std::string> Habits() const {
    return MapEach(FindSpeechHabits(profile),
                   [&](auto& each) { return Describe(each, profile.lexicon.phones()); });
  }

  Profile profile;
  int batch = 1;
};

TEST_F(Hearings, AHabitNeedsSeveralWordsAndMoreThanOneRecogniser) {
  Say("K AE P", "T AE P", 3);
  Say("K IH N", "K IH N", 3);
  EXPECT_THAT(Habits(), ElementsAre());
  for (const char* rest : {" AE P", " IH N"})
    Say(std::string("S") + rest, std::string("T") + rest, 4, /*is_alone=*/true);
  EXPECT_THAT(Habits(), ElementsAre());
  Say("K AE N", "T AE N", 2);
  EXPECT_THAT(Habits(), ElementsAre("K is heard as T (5 of 8 times)"));
}

TEST_F(Hearings, TwoTokensAreNoHabit) {
  Say("K AE P", "T AE P");
  Say("K IH N", "T IH N");
  EXPECT_THAT(Habits(), ElementsAre());
}

TEST_F(Hearings, SaysWhereASoundIsDroppedOrAdded) {
  Say("B AE S", "B AE", 3);
  Say("N IH S", "N IH", 3);
  Say("S AE P", "S AE P", 6);
  Say("K AE N", "K AH AE N", 2);
  Say("K IH P", "K AH IH P", 2);
  EXPECT_THAT(Habits(), ElementsAre("S is dropped at the end of a word (6 of 6 times)",
                                    "AH is added after K (4 times)"));
}

TEST_F(Hearings, ThePlainReportGivesTheSoundInIpaItsWordsAndItsChange) {
  profile.speaker = "<b>Zoë";
  profile.pretrained.resize(1);
  Say("K AE P", "T AE P", 4);
  Say("K IH N", "T IH N", 4);
  batch = 2;
  Say("K AE N", "K AE N", 8);
  const std::string page = PlainReport(profile);
  EXPECT_THAT(page, HasSubstr("/k/ as in “key” is heard as /t/ as in “tea”"));
  EXPECT_THAT(page, HasSubstr("“kaep”, “kihn”"));
  EXPECT_THAT(page,
              HasSubstr("less common: 8 of 8 times in your earlier recordings, and 0 of 8 in"));
  EXPECT_THAT(page, Not(::testing::AnyOf(HasSubstr("<b>"), HasSubstr("MLLR"))));
}

TEST_F(Hearings, ThePlainReportPlotsEachDaysErrorsAndPace) {
  constexpr int kNoon = 20'000 * 24 * 60 + 12 * 60;
  profile.pretrained.resize(1);
  for (int n = 0; n < 20; ++n) {
    const int day = n / 10, wrong = day == 0 ? 2 : 1;
    profile.history.Add({static_cast<std::uint32_t>(n),
                         kNoon + 24 * 60 * day,
                         {5 - wrong, wrong},
                         3.0F + static_cast<float>(day)});
  }
  const std::string page = PlainReport(profile);
  EXPECT_THAT(page, HasSubstr("<td>10</td><td>40</td><td>100</td>"));
  EXPECT_THAT(page, HasSubstr("<td>10</td><td>20</td><td>75</td>"));
  EXPECT_THAT(page, HasSubstr("Speaking rate: words a minute against day"));
}

}  // namespace
}  // namespace meant::testing
