#include <algorithm>

#include "meant/base/archive.h"
#include "meant/base/files.h"
#include "meant/companions/commands/command_enrolment.h"
#include "meant/companions/commands/command_matcher.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using testing::Joined;
using testing::Noisy;
using testing::Tone;
using testing::Zeros;

using Tune = std::vector<double>;
const Tune kUp{400, 1000, 2500}, kDown{2500, 1000, 400}, kPeak{700, 3200, 700};
const Tune kUnknown{1600, 250, 1600};

/// Commands that are tunes. Two have the same notes, so only their order tells them apart.
struct Commands : ::testing::Test {
  std::string Record(const Tune& tune, double note_seconds, float gain = 1, double pause = 0.2) {
    Audio audio = Zeros(pause);
    for (const double hz : tune) audio = Joined({audio, Tone(note_seconds, hz, 5000)});
    std::string path = folder.Path(std::to_string(++files) + ".wav");
    WriteWav(path, testing::Scaled(Noisy(Joined({audio, Zeros(pause)}), 50, files), gain));
    return path;
  }

  void Add(const std::string& path, const std::vector<std::string>& words) {
    recordings.push_back({"", "", path, words, ""});
  }

  CommandTemplates Enrol(int takes, Analysis analysis = Analysis::kMfcc) {
    for (int take = 0; take < takes; ++take) {
      Add(Record(kUp, 0.1 + 0.03 * take), {take == 0 ? "Naik" : "naik."});
      Add(Record(kDown, 0.1 + 0.03 * take), {"2"});
      Add(Record(kPeak, 0.1 + 0.03 * take), {"ylös,", "alas!"});
    }
    return EnrolCommands(recordings, analysis, notes);
  }

  static std::string Hear(const CommandTemplates& templates, const std::string& path,
                          float tolerance = 1) {
    const auto command = CommandMatcher(templates).Recognise(templates.Analyse(path), tolerance);
    return command ? templates.commands[*command].words : "";
  }

  void ExpectUnderstood(const CommandTemplates& templates) {
    EXPECT_EQ(Hear(templates, Record(kUp, 0.2)), "Naik");
    EXPECT_EQ(Hear(templates, Record(kDown, 0.08, 0.1F)), "2");
    EXPECT_EQ(Hear(templates, Record(kPeak, 0.12, 1, 3)), "ylös alas");
    EXPECT_EQ(Hear(templates, Record(kUnknown, 0.12)), "");
    EXPECT_NE(Hear(templates, Record(kUnknown, 0.12), 2), "");
    EXPECT_EQ(Hear(templates, Record({}, 0), 2), "");
  }

  testing::TemporaryFolder folder;
  testing::NoteCollector notes;
  std::vector<Recording> recordings;
  unsigned files = 0;
};

TEST_F(Commands, AreUnderstoodAtAnyTempoAndGainWithEveryFrontEnd) {
  for (const Analysis analysis : {Analysis::kMfcc, Analysis::kPlp, Analysis::kLpc}) {
    for (const int takes : {1, 2}) {
      SCOPED_TRACE(::testing::Message() << static_cast<int>(analysis) << ", takes " << takes);
      recordings.clear();
      const CommandTemplates templates = Enrol(takes, analysis);
      EXPECT_EQ(templates.commands.size(), 3U);
      ExpectUnderstood(CommandTemplates::FromBytes(templates.Bytes(), "t"));
    }
  }
  EXPECT_THAT(notes.notes(), ElementsAre());
}

TEST_F(Commands, OneTakeOfOneWordStillRejectsOthers) {
  Add(Record(kUp, 0.25), {"help"});
  const CommandTemplates templates = EnrolCommands(recordings, Analysis::kMfcc, notes);
  EXPECT_EQ(Hear(templates, Record(kUp, 0.35)), "help");
  EXPECT_EQ(Hear(templates, Record(kUnknown, 0.3)), "");
}

TEST_F(Commands, EnrolmentNamesTheTakesThatItCannotUseOrDoubts) {
  Add(folder.Write("text.wav", "words"), {"2"});
  EXPECT_ERROR(Enrol(0), "no recording could be used");
  Add(Record({}, 0), {"2"});
  Add(Record({400, 900}, 6), {"2"});
  Add(Record(kUp, 0.11), {"2"});
  Add(recordings.back().audio.path, {"2"});
  Enrol(2);
  EXPECT_THAT(
      notes.notes(),
      ElementsAre(HasSubstr("text.wav"), HasSubstr("text.wav"), HasSubstr("1.wav holds no speech"),
                  HasSubstr("one command may last 10 s"), HasSubstr("3.wav is a copy"),
                  HasSubstr("3.wav sounds more like \"Naik\"")));
}

TEST_F(Commands, OfEveryVersionStillWork) {
  for (const std::string version : {"1", "2", "3"}) {
    ExpectUnderstood(LoadStored<CommandTemplates>(
        testing::SourcePath("tests/companions/commands/stored/version-" + version + ".templates")));
  }
}

TEST_F(Commands, AreRefusedIfDamagedOrNewerDespiteARightChecksum) {
  const CommandTemplates good = Enrol(1);
  const auto expect_refused = [&](const auto& damage) {
    CommandTemplates bad = good;
    damage(bad, bad.commands[0]);
    EXPECT_ERROR(CommandTemplates::FromBytes(bad.Bytes(), "t"), "t: the file is damaged");
  };
  constexpr int kCepstra = CommandTemplates::kCepstra;
  expect_refused([](auto& all, auto&) { all.commands.clear(); });
  expect_refused([](auto& all, auto&) { all.transform = Matrix(32, 32); });
  expect_refused([](auto& all, auto&) { all.analysis = static_cast<Analysis>(3); });
  expect_refused([](auto&, auto& one) { one.words = "two\nlines"; });
  expect_refused([](auto&, auto& one) { one.threshold = 0; });
  expect_refused([](auto&, auto& one) { one.takes.clear(); });
  expect_refused([](auto&, auto& one) {
    one.takes.assign(2000, {Matrix(1, kCepstra), Matrix(1, 13)});
  });
  expect_refused([](auto&, auto& one) { one.takes[0].cepstra = Matrix(1001, kCepstra); });
  expect_refused([](auto&, auto& one) { one.takes[0].cepstra = Matrix(9, kCepstra - 1); });
  expect_refused([](auto&, auto& one) { one.takes[0].cepstra(0, 0) = 1e30F; });
  expect_refused([](auto& all, auto&) { all.features->mean_cepstrum.pop_back(); });
  EXPECT_ERROR(CommandTemplates::FromBytes(ArchiveWriter("set of templates", 4).Bytes(), "t"),
               "newer");
}

}  // namespace
}  // namespace meant
