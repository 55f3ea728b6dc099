// Alignment, counts, smoothing, their files, metamodels, habits and phone classes.
#include <gmock/gmock.h>

#include <cmath>
#include <numeric>
#include <sstream>

#include "confusion/examples.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/confusion/paper/habits.h"
#include "meant/confusion/paper/metamodel.h"
#include "meant/confusion/paper/text_format.h"
#include "meant/confusion/phone_classes.h"
#include "support/files.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;
using ::testing::UnorderedElementsAre;
using Kind = MultiPhoneEvent::Kind;

void ExpectDistributions(const DoubleMatrix& matrix, Phone first_row) {
  for (Phone row = first_row; row < matrix.rows(); ++row) {
    EXPECT_NEAR(std::accumulate(matrix.Row(row), matrix.Row(row) + matrix.cols(), 0.0), 1, 1e-9);
  }
}

void ExpectNoZerosButSilence(const DoubleMatrix& matrix) {
  for (Phone row = 0; row < matrix.rows(); ++row) {
    for (Phone column = 0; column < matrix.cols(); ++column) {
      EXPECT_EQ(matrix(row, column) > 0, (row == kSilence) == (column == kSilence));
    }
  }
}

ConfusionCounts Count(const std::vector<PhonePair>& pairs) {
  return CountConfusions(pairs, Phones(), {});
}

TEST(PhoneAligner, PairsSimilarPhonesWherePlainCostsCannotChoose) {
  DoubleMatrix si = EstimateSiMatrix({}, Phones());
  si(kK, kT) = 0.4;
  const PhonePair pair{{kK, kAa}, {kT}};
  EXPECT_EQ(PhoneAligner::Plain(Phones()).Align(pair)[0].heard, kNoPhone);
  EXPECT_EQ(PhoneAligner::BySimilarity(Phones(), si).Align(pair)[0].heard, kT);
}

TEST(PhoneAligner, RefusesAnUnknownPhoneOrAMatrixOfAnotherShape) {
  EXPECT_THROW(PhoneAligner::Plain(Phones()).Align({{kNumPhones}, {}}), InputError);
  EXPECT_THROW(PhoneAligner::BySimilarity(Phones(), DoubleMatrix(3, 3)), InputError);
}

TEST(CountConfusions, CountsPlacesAndRunsAndIgnoresSilence) {
  const ConfusionCounts counts =
      Count({{{kSilence, kK, kAa}, {kK, kIy, kN, kSilence, kAa}}, {{kS, kIy}, {kIy}}});
  EXPECT_EQ(counts.pairs(kNoPhone, kNoPhone), 2 + 3);
  EXPECT_EQ(counts.RowTotal(kSilence), 0);

  ConfusionCounts runs(Phones());
  runs.Add({{kS, 0}, {kK, kT}, {0, kIy}, {0, kN}, {kAa, kAa}, {kS, 0}, {kT, 0}});
  EXPECT_EQ(runs.pairs(kNoPhone, kNoPhone), 5);
  EXPECT_EQ(runs.pairs(kS, kNoPhone), 2);
  EXPECT_EQ(Size(runs.events), 3);
  EXPECT_EQ(runs.events.at({{kK, kT}, Kind::kDeletedBefore, {kS}}), 1);
  EXPECT_EQ(runs.events.at({{kK, kT}, Kind::kInsertedAfter, {kIy, kN}}), 1);
  EXPECT_EQ(runs.events.at({{kAa, kAa}, Kind::kDeletedAfter, {kS, kT}}), 1);
}

TEST(ConfusionCounts, SurviveTheBinaryFormAndNoticeAnyCut) {
  const ConfusionCounts counts = Count(PlantedSpeaker(20));
  BinaryWriter out;
  counts.Write(out);
  BinaryReader in(out.bytes(), "profile");
  const ConfusionCounts read = ConfusionCounts::Read(in);
  EXPECT_TRUE(in.AtEnd());
  EXPECT_EQ(read.pairs, counts.pairs);
  ASSERT_EQ(read.events.size(), counts.events.size());
  for (const auto& [event, count] : counts.events) EXPECT_EQ(read.events.at(event), count);
  for (std::size_t size = 0; size < out.bytes().size(); size += 7) {
    BinaryReader cut(std::string_view(out.bytes()).substr(0, size), "profile");
    EXPECT_THROW(ConfusionCounts::Read(cut), InputError);
  }
}

TEST(Smooth, FollowsTheRulesOfBaseSmoothingOnACaseWorkedOutOnPaper) {
  ConfusionCounts counts(Phones());
  counts.pairs(kAa, kAa) = 6;
  counts.pairs(kAa, kIy) = 2;
  counts.pairs(kK, kT) = 2;
  // The accuracy is 0.6. A row has 9 columns: ε and 8 phones.
  const DoubleMatrix matrix = Smooth(counts, {}).matrix;
  EXPECT_DOUBLE_EQ(matrix(kAa, kAa), 0.75 * 0.8);
  EXPECT_DOUBLE_EQ(matrix(kAa, kIy), 0.25);
  EXPECT_DOUBLE_EQ(matrix(kAa, kNoPhone), 0.75 * 0.2 / 7);
  // K was intended twice and never heard, which halves its diagonal.
  EXPECT_DOUBLE_EQ(matrix(kK, kK), 0.3 * 0.8);
  EXPECT_DOUBLE_EQ(matrix(kK, kT), 0.7);
  EXPECT_DOUBLE_EQ(matrix(kS, kS), 0.6 * 0.8);
  EXPECT_DOUBLE_EQ(matrix(kS, kN), (0.4 + 0.6 * 0.2) / 8);

  counts.pairs(kNoPhone, kNoPhone) = 11;
  EXPECT_DOUBLE_EQ(Smooth(counts, {}).matrix(kNoPhone, kNoPhone), 0.97);
  EXPECT_DOUBLE_EQ(Smooth(counts, {}, {true, 0.2, 0, true, 0.04}).matrix(kNoPhone, kN), 0.04 / 8);

  const DoubleMatrix si = EstimateSiMatrix(PlantedSpeaker(5), Phones());
  EXPECT_DOUBLE_EQ(Smooth(counts, si).matrix(kK, kT), 0.25 * si(kK, kT) + 0.75 * 0.7);
  const DoubleMatrix raw = Smooth(counts, {}, {/*base_smoothing=*/false}).matrix;
  EXPECT_EQ(raw(kK, kT), 1);
  EXPECT_EQ(raw(kS, kS), 1);
}

TEST(Smooth, GivesRowsThatSumToOneWhateverTheDataAndThePhoneSets) {
  const PhoneSet others({"T", "a", "b", "c", "d", "e", "f", "AA", "g"});
  for (const ConfusionPhones& phones : {Phones(), ConfusionPhones(Phones().intended, others)}) {
    const DoubleMatrix si = EstimateSiMatrix(PlantedSpeaker(30), phones);
    ExpectDistributions(si, 0);
    ExpectNoZerosButSilence(si);
    for (const auto& pairs : {PlantedSpeaker(0), PlantedSpeaker(1), PlantedSpeaker(200),
                              std::vector<PhonePair>{{{kK, kS}, {}}, {{}, {kN}}}}) {
      const ConfusionCounts counts = CountConfusions(pairs, phones, si);
      for (const double si_weight : {0.0, 0.25, 1.0}) {
        ExpectDistributions(Smooth(counts, si, {false, 0.2, si_weight}).matrix, 0);
        const DoubleMatrix matrix = Smooth(counts, si, {true, 0.2, si_weight}).matrix;
        ExpectDistributions(matrix, 0);
        ExpectNoZerosButSilence(matrix);
      }
    }
  }
}

TEST(Smooth, LeavesAnAnchorMostOfItsProbabilityAfterOneEvent) {
  const ConfusionCounts counts = Count({{{kK}, {kK, kIy}}});
  const ConfusionModel model = Smooth(counts, {});
  ASSERT_EQ(Size(model.event_shares), 1);
  EXPECT_LT(model.event_shares.begin()->second, 0.25);
  EXPECT_TRUE(Smooth(counts, {}, {true, 0.2, 0, false}).event_shares.empty());
  EXPECT_THROW(Smooth(counts, {}, {true, 0.2, 1.5}), InputError);
}

TEST(TextFormat, GivesBackCountsAndModelsExactly) {
  const TemporaryFolder folder;
  const ConfusionCounts counts = Count(PlantedSpeaker(20));
  const ConfusionModel model = Smooth(ReadConfusionCounts(folder.Write("c", ToText(counts))), {});
  const ConfusionModel read = ReadConfusionModel(folder.Write("m", ToText(model)));
  EXPECT_EQ(read.matrix, Smooth(counts, {}).matrix);
  EXPECT_FALSE(read.event_shares.empty());
  EXPECT_EQ(ToText(read), ToText(Smooth(counts, {})));
}

TEST(TextFormat, NamesTheLineAndTheFault) {
  const std::string top = "meant-confusion-model 1\nintended A\nheard A B\npair <eps> <eps> 1\n";
  const std::map<std::string, std::string> faults{
      {"", "m: the file is empty"},
      {"meant-confusion-counts 1\n", "m:1: expected \"meant-confusion-model 1\""},
      {"meant-confusion-model 2\n", "m:1: this is format 2"},
      {"meant-confusion-model 1\nintended A A\n", "m:2: \"A\" is listed twice"},
      {top + "pair B A 1\n", "m:5: \"B\" is not in the list"},
      {top + "pair A A -1\n", "m:5: \"-1\" is out of range"},
      {top + "pair A SIL 1\n", "m:5: silence"},
      {top + "pair A A 1\npair A A 1\n", "m:6: this confusion has been given already"},
      {top + "pair A A 0.5\n", "intended A sum to 0.5"},
      {top + "pair A A 1\ndeleted-after A A 0.5\n", "m:6: expected 1 to 3 phones"},
      {top + "pair A A 1\ninserted-after A A 1 B\n", "must sum to under 1"}};
  const TemporaryFolder folder;
  for (const auto& fault : faults) {
    EXPECT_THAT([&] { ReadConfusionModel(folder.Write("m", fault.first)); },
                ThrowsMessage<InputError>(HasSubstr(fault.second)));
  }
}

TEST(Metamodels, BaumWelchNeverLowersTheLikelihood) {
  const std::vector<PhonePair> pairs = PlantedSpeaker(25);
  MetamodelOptions options;
  options.prior_weight = 0;
  std::vector<double> totals;
  for (options.iterations = 0; options.iterations < 8; ++options.iterations) {
    const Metamodels models = TrainMetamodels(pairs, Phones(), {}, options);
    double total = 0;
    for (const PhonePair& pair : pairs) total += LogLikelihood(models, pair);
    totals.push_back(total);
  }
  EXPECT_TRUE(std::is_sorted(totals.begin(), totals.end()));
  EXPECT_GT(totals.back(), totals.front() + 1);
}

TEST(Metamodels, LearnWhichPhoneAnInsertionBelongsTo) {
  const Metamodels models = TrainMetamodels(PlantedSpeaker(400), Phones(), {});
  EXPECT_NEAR(models.centre(kK, kT), kFronting, 0.08);
  EXPECT_NEAR(models.centre(kS, kNoPhone), kDropping, 0.08);
  EXPECT_NEAR(models.after.enter(kD, Metamodels::kYes), kEpenthesis, 0.12);
  EXPECT_LT(models.after.enter(kAa, Metamodels::kYes), 0.1);
}

TEST(Metamodels, AreDistributionsOverAllHeardStringsEvenAfterOneUtterance) {
  const ConfusionPhones phones(PhoneSet({"A", "B"}));
  const Metamodels models = TrainMetamodels({{{2, 2, 2, 2, 2, 2}, {2, 2, 2, 2, 2, 2}}}, phones, {});
  for (const DoubleMatrix* table : {&models.centre, &models.before.heard, &models.after.heard,
                                    &models.before.enter, &models.after.repeat}) {
    ExpectDistributions(*table, kFirstSpeechPhone);
  }
  double total = 0;
  for (int length = 0; length <= 9; ++length) {
    for (int bits = 0; bits < 1 << length; ++bits) {
      PhonePair pair{{3, 2}, {}};
      for (int i = 0; i < length; ++i) pair.heard.push_back(2 + (bits >> i & 1));
      const double probability = std::exp(LogLikelihood(models, pair));
      EXPECT_GT(probability, 0);
      total += probability;
    }
  }
  EXPECT_NEAR(total, 1, 1e-5);
}

TEST(FindHabits, PutsWhatIsUnusualBeforeWhatIsFrequent) {
  ConfusionCounts counts(Phones());
  counts.pairs(kK, kT) = 7;
  counts.pairs(kK, kK) = 2;
  counts.pairs(kAa, kIy) = 20;  // Everybody does this.
  counts.pairs(kAa, kAa) = 30;
  counts.pairs(kS, kNoPhone) = 4;
  counts.pairs(kS, kS) = 2;
  counts.pairs(kN, kD) = 1;
  DoubleMatrix si(kNumPhones, kNumPhones, 0.01);
  si(kAa, kIy) = 0.35;
  std::vector<std::string> sentences;
  for (const Habit& habit : FindHabits(counts, si, 5)) {
    sentences.push_back(Describe(habit, Phones()));
  }
  EXPECT_THAT(sentences,
              ElementsAre("K is heard as T (7 of 9 times)", "S is dropped (4 of 6 times)"));
  EXPECT_EQ(Size(FindHabits(counts, si, 1)), 1);
}

TEST(FindHabits, FindsPlantedOnesWithNoSiMatrix) {
  std::vector<std::pair<Phone, Phone>> found;
  for (const Habit& habit : FindHabits(Count(PlantedSpeaker(100)), {}, 4)) {
    found.emplace_back(habit.confusion.intended, habit.confusion.heard);
  }
  EXPECT_THAT(found, UnorderedElementsAre(std::pair(kK, kT), std::pair(kS, kNoPhone),
                                          std::pair(kNoPhone, kIy), std::pair(kNoPhone, kN)));
}

TEST(PhoneClasses, KnowEveryPhoneOfArpabetBeepAndTimit) {
  std::istringstream names(
      "AA0 AE1 AH2 AO AW AY B CH D DH EH ER EY F G HH IH IY JH K L M N NG OW OY P R S SH T TH UH "
      "UW V W Y Z ZH ax ea ia oh ua ax-h axr bcl dcl dx el em en eng gcl hv ix kcl nx pcl q tcl "
      "ux");
  for (std::string name; names >> name;) EXPECT_NE(FeaturesOf(name).manner, Manner::kOther) << name;
  for (const char* name : {"SIL", "h#", "", "_B", "ʃ"}) {
    EXPECT_EQ(MannerName(FeaturesOf(name).manner), "other");
  }
  EXPECT_EQ(FeaturesOf("G_B").place, Place::kVelar);
  EXPECT_TRUE(FeaturesOf("G").voiced);
  EXPECT_EQ(FeaturesOf("IY1_E").height, Height::kHigh);
  EXPECT_THAT(OrderByClass(Phones().intended), ElementsAre(kIy, kUw, kAa, kN, kT, kD, kK, kS));
}

}  // namespace
}  // namespace meant::testing
