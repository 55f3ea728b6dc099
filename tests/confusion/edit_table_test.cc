#include <gtest/gtest.h>

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "meant/base/random.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/edit/edit_training.h"
#include "meant/graph/small_graphs.h"
#include "meant/graph/word_position.h"
#include "support/lexicons.h"

namespace meant {
namespace {

using testing::LexiconOf;

/// "AT" or "T", then "E"; heard as K, or as K or P and then IY.
struct SmallExample : ::testing::Test {
  SmallExample() {
    Random random(1);
    for (DoubleMatrix* matrix : {&model.heard, &model.inserted}) {
      for (double& value : Span<double>(*matrix)) value *= random.Uniform(0.2F, 1);
    }
  }

  /// The probability of each way to hear `q` for `p`, by the model's own story.
  void Enumerate(Span<const Label> p, Span<const Phone> q, int gap, double probability,
                 std::vector<double>& ways) const {
    const auto rest = [](auto span) { return decltype(span)(span.data() + 1, span.size() - 1); };
    if (gap != kNumGaps) {
      if (!q.empty())
        Enumerate(p, rest(q), kAfterInsertion, probability * model.inserted(gap, q[0]), ways);
      probability *= model.inserted(gap, kNoPhone);
    }
    if (p.empty() && q.empty()) ways.push_back(probability);
    if (p.empty()) return;
    Enumerate(rest(p), q, kNumGaps, probability * model.heard(p[0], kNoPhone), ways);
    if (q.empty()) return;
    Enumerate(rest(p), rest(q), GapAfter(p[0], phones), probability * model.heard(p[0], q[0]),
              ways);
  }

  std::vector<double> AllWays() const {
    const auto at = [&](Phone phone, WordPosition position) {
      return MarkPosition(phone, position, phones.num_intended());
    };
    const Label e = at(3, WordPosition::kAlone);
    const std::vector<std::vector<Label>> said{
        {at(2, WordPosition::kFirst), at(7, WordPosition::kLast), e},
        {at(7, WordPosition::kAlone), e}};
    const std::map<std::vector<Phone>, double> strings{
        {{4}, 0.5 + 2}, {{5}, 1 + 2}, {{4, 3}, 0.5}, {{5, 3}, 1}};
    std::vector<double> ways;
    for (const std::vector<Label>& p : said) {
      for (const auto& [q, cost] : strings) Enumerate(p, q, kAtStart, std::exp(-cost), ways);
    }
    return ways;
  }

  double LogTotal() const {
    const std::vector<double> ways = AllWays();
    return std::log(std::accumulate(ways.begin(), ways.end(), 0.0));
  }

  const Lexicon lexicon = LexiconOf({"AT AE T", "AT T", "E IY"});
  const Likeness phones{ConfusionPhones(lexicon.phones())};
  const Lattice heard{
      {0, 1, 2},
      {{0, 1, 4, 0, 9, 0.5}, {0, 1, 5, 0, 0, 1}, {1, 2, 3, 0, 0, 0}, {1, 2, 0, 0, 0, 2}}};
  EditTable model = GenericEdits(phones);
};

TEST_F(SmallExample, CountsAreTheSlopesOfTheSumOverAllAlignments) {
  EditTable counts(phones);
  const EditExample example(lexicon, {1, 2}, heard, phones);
  example.AddExpectedCounts(model, counts);
  const double before = LogTotal();
  EXPECT_NEAR(example.LogLikelihood(model).value(), before, 1e-9);
  for (const auto part : {&EditTable::heard, &EditTable::inserted}) {
    for (std::size_t cell = 0; cell < (model.*part).size(); ++cell) {
      double& value = (model.*part).data()[cell];
      const double kept = std::exchange(value, value * (1 + 1e-6));
      EXPECT_NEAR((counts.*part).data()[cell], (LogTotal() - before) / 1e-6, 1e-5);
      value = kept;
    }
  }
}

TEST_F(SmallExample, TheTransducerCostsWhatTheBestAlignmentDoes) {
  const StaticGraph said = BuildTranscriptGraph(lexicon, {1, 2});
  const Correction best = Corrector(BuildEditTransducer(model, phones), said).Correct(heard, {1});
  const std::vector<double> ways = AllWays();
  EXPECT_NEAR(best.acoustic_cost + best.confusion_cost,
              -std::log(*std::max_element(ways.begin(), ways.end())), 1e-4);
}

TEST_F(SmallExample, LongUtterancesDoNotUnderflow) {
  std::vector<Phone> string(600, 3);
  for (int i = 0; i < Size(string); i += 2) string[i] = 4;
  const Lattice long_heard = LinearLattice(string);
  EditTable counts(phones);
  const EditExample example(lexicon, std::vector(600, 2), long_heard, phones);
  example.AddExpectedCounts(model, counts);
  EXPECT_LT(example.LogLikelihood(model).value(), -750);
  const Span<double> cells(counts.heard);
  EXPECT_NEAR(std::accumulate(cells.begin(), cells.end(), 0.0), 600, 1e-6);
}

TEST_F(SmallExample, WithNoCountsTheEstimateIsTheGenericModel) {
  const EditTable estimate = EstimateEdits(EditTable(phones), phones);
  const EditTable generic = GenericEdits(phones);
  for (std::size_t cell = 0; cell < generic.heard.size(); ++cell) {
    EXPECT_NEAR(estimate.heard.data()[cell], generic.heard.data()[cell], 1e-12);
  }
  EXPECT_GT(generic.heard(4, 7), generic.heard(4, 2));  // K is nearer to T than to AE.
  EXPECT_EQ(IdentityEdits(phones).heard(4, 7), IdentityEdits(phones).heard(4, 2));
}

}  // namespace
}  // namespace meant
