#include <regex>

#include "meant/report/comparison.h"
#include "meant/report/experiment_page.h"
#include "meant/report/plot.h"
#include "meant/report/samples.h"
#include "meant/report/speaker_page.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Not;

/// The first group of each match.
std::vector<std::string> Matches(const std::string& text, const std::string& pattern) {
  const std::regex expression(pattern);
  return {std::sregex_token_iterator(text.begin(), text.end(), expression, 1), {}};
}

TEST(Html, KeepsTextAsText) {
  EXPECT_EQ(Element("a", {{"title", "\"><i>"}}, "<b>&amp;\x01\xff").markup(),
            "<a title=\"&quot;&gt;&lt;i&gt;\">&lt;b&gt;&amp;amp; \uFFFD</a>");
}

TEST(Table, WritesCsvThatRunsNoFormula) {
  const Table table{
      "", {"a", "b"}, 1, {{"=1+1", "-1.5"}, {"-2", "-2+3"}, {" @x", ""}, {"a,\"b\"", "c;+d"}}};
  EXPECT_EQ(table.ToCsv(), "a,b\n'=1+1,-1.5\n'-2,'-2+3\n' @x,\n\"a,\"\"b\"\"\",\"c;+d\"\n");
}

TEST(Table, LinesUpLettersAndNotBytes) {
  const Table table{"T", {"who", "λ"}, 1, {{"é", "10"}}};
  EXPECT_EQ(table.ToText(), "T\nwho   λ\né    10\n");
}

TEST(Plot, PutsPointsLevelWithTheirTicks) {
  const std::string svg =
      DrawPlots({{"", "x", "y", {{"s", 0, {{1, 20}, {2, INFINITY}, {3, 50}}}}}}).markup();
  const auto level = [&](const std::string& tick) {
    return std::stod(Matches(svg, "y=\"([0-9.]+)\"[^>]*\"end\">" + tick + "<").at(0));
  };
  const auto heights = Matches(Matches(svg, "points=\"([^\"]*)").at(0), ",([0-9.]+)");
  ASSERT_EQ(heights.size(), 2U);
  EXPECT_EQ(std::stod(heights[0]), level("20"));
  EXPECT_EQ(std::stod(heights[1]), level("50"));
  EXPECT_LT(level("50"), level("20"));
}

TEST(Plot, DrawsOnePointOrNone) {
  for (const bool joined : {true, false}) {
    for (const Series& series : {Series{"s"}, Series{"s", 0, {{4, 100}}}}) {
      EXPECT_THAT(Matches(DrawPlots({{"", "x", "y", {series}, joined}}).markup(), "(nan|inf)"),
                  ElementsAre());
    }
  }
}

TEST(SpeakerPage, ShowsAPlantedHabitWithPhonesByClass) {
  Profile profile;
  profile.speaker = "<b>x</b>";
  const PhoneSet phones({"K", "<i>", "S", "AA", "T"});
  ConfusionCounts& counts = profile.habits = ConfusionCounts(ConfusionPhones(phones));
  for (Phone phone = kFirstSpeechPhone; phone < phones.size(); ++phone)
    counts.pairs(phone, phone) = 10;
  counts.pairs(*phones.Find("K"), *phones.Find("T")) = 30;
  HmmSystem& hmms = profile.hmms.emplace();
  hmms.paper.mllr.num_transforms = 3;
  hmms.best = Method::kWfst;
  for (const Method method : HmmSystem::kOwnMethods) hmms.methods[method] = {};
  hmms.methods[Method::kWfst].errors = {7, 1, 0, 0};

  const std::string page = SpeakerPage(profile);
  EXPECT_THAT(Matches(page, "<li>([^<]*)"), ElementsAre("K is heard as T (30 of 40 times)"));
  EXPECT_THAT(Matches(page, "\"end\">([A-Z]+)<"), ElementsAre("AA", "T", "K", "S"));
  // The second column and the third row, in the fourth shade.
  EXPECT_THAT(page, HasSubstr("\"#1f69ae\" x=\"113\" y=\"114\""));
  EXPECT_THAT(page, HasSubstr("3 MLLR transforms"));
  EXPECT_THAT(page, HasSubstr("best (wfst)</th><td>12.5<"));
  EXPECT_THAT(Matches(page, "(<b>|<i>)"), ElementsAre());
}

/// Three speakers, who each say "a b c d" three times.
class Work : public ::testing::Test {
 protected:
  Work() {
    Write("speakers", "p <b>x</b>\nq =1+1\nr two words\n");
    for (const std::string speaker : {"p", "q", "r"}) Answer(speaker + "/reference", {0, 0, 0});
    Decode("p/4", {4, 4, 4}, {2, 2, 2});
    Decode("p/10", {1, 3, 2}, {2, 0, 2});
    Decode("q/4", {1, 1, 1}, {1, 0, 0});
    Decode("r/2", {4, 4, 4}, {4, 4, 4});
    Decode("r/4", {2, 2, 0}, {1, 1, 0});
  }

  void Write(const std::string& name, const std::string& text) {
    std::filesystem::create_directories(
        std::filesystem::path(folder_.Path("results/" + name)).parent_path());
    folder_.Write("results/" + name, text);
  }
  /// With so many substitutions in each utterance.
  void Answer(const std::string& name, const std::vector<int>& errors) {
    std::string text;
    char id = '0';
    for (const int count : errors) {
      text += {'u', ++id};
      for (int i = 0; i < 4; ++i) text += {' ', i < count ? 'x' : "abcd"[i]};
      text += '\n';
    }
    Write(name, text);
  }
  void Decode(const std::string& run, const std::vector<int>& mllr, const std::vector<int>& wfst) {
    Answer(run + "/mllr.hyp", mllr);
    Answer(run + "/wfst.hyp", wfst);
  }
  Experiment Read() { return ReadExperiment(folder_.Path(), notes_); }

  testing::TemporaryFolder folder_;
  testing::NoteCollector notes_;
};

TEST_F(Work, GivesARowForEachSpeakerMethodAndSize) {
  Write("q/4/wfst.hyp", "u2 A, b c d e\nu1 a x c d\n");
  const Table table = ResultsTable(Read());
  EXPECT_EQ(table.rows.size(), 10U);
  EXPECT_THAT(table.ToCsv(), HasSubstr("\n'=1+1,wfst,4,12,6,1,4,1,50.00\n"));
  EXPECT_THAT(notes_.notes(), Contains(HasSubstr("lacks 1 utterance (u3)")));
}

TEST_F(Work, PoolsTheSameSpeakersAtEverySize) {
  const Experiment experiment = Read();
  const auto pooled = PoolByEnrolment(experiment, experiment.groups[0]);
  ASSERT_EQ(pooled.size(), 2U);
  EXPECT_EQ(pooled.at(4)[Method::kMllr].errors(), 12 + 3 + 4);
  EXPECT_EQ(pooled.at(10)[Method::kMllr].errors(), 6 + 3 + 4);
  EXPECT_THAT(EnrolmentTable(experiment).rows[1],
              ElementsAre("all", "up to 10", "36", "36.1", "19.4"));
}

TEST_F(Work, PoolsOnlyTheLambdasThatAllSpeakersHave) {
  for (const std::string run : {"p/10", "q/4", "r/4"}) Answer(run + "/lambda-0.5.hyp", {1, 0, 0});
  Answer("q/4/lambda-1.hyp", {1, 0, 0});
  const Experiment experiment = Read();
  const auto pooled = PoolByLambda(experiment, experiment.groups[0]);
  ASSERT_EQ(pooled.size(), 1U);
  EXPECT_EQ(pooled.at(0.5).errors(), 3);
  EXPECT_THAT(ExperimentPage(experiment), HasSubstr("Accuracy against λ"));
}

TEST_F(Work, GroupsAsToldOrElseByScoreOrElseByAccuracy) {
  EXPECT_THAT(Read().groups[1].members, ElementsAre(0));
  Write("intelligibility", "<b>x</b> 90\n=1+1 80\ntwo words 10\nnobody 5\n");
  EXPECT_THAT(Read().groups[1].members, ElementsAre(2));
  EXPECT_THAT(notes_.notes(), Contains(HasSubstr("intelligibility:4: \"nobody 5\" names no")));
  Write("groups", "=1+1 low\nr high\n");
  EXPECT_THAT(Read().groups[1].members, ElementsAre(1));
  EXPECT_THAT(Read().groups[2].members, ElementsAre(2));
}

TEST_F(Work, ReadsScoresAsASpreadsheetSavesThem) {
  Write("intelligibility", "speaker,score\r\np,62.5%\r\n=1+1;7\r\ntwo words, 8\r\n");
  const Experiment experiment = Read();
  EXPECT_EQ(experiment.speakers[0].clinical_score, 62.5);
  EXPECT_EQ(experiment.speakers[1].clinical_score, 7);
  EXPECT_EQ(experiment.speakers[2].clinical_score, 8);
  Write("intelligibility", "p;62,5\n");
  EXPECT_ERROR(Read(), "intelligibility:1: expected one score");
}

TEST_F(Work, TestsEachSpeakersLargestEnrolment) {
  // The differences 1, -3, 0, 0, -1, -1, -1, -1 have the mean -3/4 and the variance 19/14.
  EXPECT_THAT(
      SignificanceTable(Read(), Method::kMllr).rows,
      ElementsAre(ElementsAre("wfst", "mllr", "-16.7", ::testing::_, "8", "-1.82", "0.0686")));
}

TEST_F(Work, ShowsTheWorstSampleAsWellAsTheBest) {
  Write("p/10/wfst.heard", "u1 EY B IY\n");
  const Experiment experiment = Read();
  const std::string html = SampleSection(experiment, experiment.speakers[0]).markup();
  EXPECT_THAT(Matches(html, "<b>(u.)"), ElementsAre("u2", "u3", "u1"));
  EXPECT_THAT(html, HasSubstr("EY B IY</dd><dt>mllr</dt><dd><mark>X</mark> B C D"));
}

TEST_F(Work, MakesAPageWhereNamesStayText) {
  Write("about", "title <script>\nnote simulated & small\n");
  Write("intelligibility", "p 1\nq 3\nr 2\n");
  const std::string page = ExperimentPage(Read());
  EXPECT_THAT(page, HasSubstr("Speaker &lt;b&gt;x&lt;/b&gt;"));
  EXPECT_THAT(page, HasSubstr("simulated &amp; small"));
  EXPECT_THAT(page, Not(HasSubstr("<b>x")));
  EXPECT_THAT(page, Not(HasSubstr("<script")));
  // mllr's errors of 6, 3 and 4 give r = 3 / √(2 × 14/3).
  EXPECT_THAT(page, HasSubstr("<td>3</td><td>0.98</td><td>-</td><td>1.00</td>"));
}

TEST_F(Work, NamesTheFileAtFault) {
  Write("groups", "p middling\n");
  EXPECT_ERROR(Read(), "groups:1: expected low or high");
  Write("intelligibility", "p 1\np 2\n");
  EXPECT_ERROR(Read(), "intelligibility:2: \"p\" is listed twice");
  Answer("r/4/best.hyp", {0, 0, 0});
  EXPECT_ERROR(Read(), "p/4/best.hyp");
  Write("speakers", "s absent\n");
  EXPECT_ERROR(Read(), "results/s: there are no results");
}

}  // namespace
}  // namespace meant
