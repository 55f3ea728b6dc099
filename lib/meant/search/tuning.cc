#include "meant/search/tuning.h"

#include <cmath>

#include "meant/base/span.h"
#include "meant/score/weight_fitting.h"

namespace meant {

double Tuning::CostOf(const Hypothesis& hypothesis) const {
  return acoustic_scale * hypothesis.acoustic_cost + confusion_scale * hypothesis.confusion_cost +
         hypothesis.grammar_cost + double{word_penalty} * Size(hypothesis.words);
}

Sentence Tuning::Best(const std::vector<Hypothesis>& hypotheses) const {
  const int best =
      ArgMin(MapEach(hypotheses, [&](const Hypothesis& each) { return CostOf(each); }));
  return hypotheses.empty() ? Sentence() : hypotheses[best].words;
}

std::vector<Tuning> Tuning::Neighbours() const {
  std::vector<Tuning> tunings;
  for (int scale = -4; scale <= 3; ++scale) {
    for (int penalty = -3; penalty <= 4; ++penalty) {
      tunings.push_back({acoustic_scale * std::pow(1.25F, static_cast<float>(scale)),
                         word_penalty + static_cast<float>(penalty), confusion_scale});
    }
  }
  return tunings;
}

void Tuning::Check(const BinaryReader& in) const {
  in.Require(acoustic_scale > 1e-4F && acoustic_scale < 1e3F && confusion_scale > 0 &&
                 confusion_scale < 1e3F && std::abs(word_penalty) < 1e3F,
             "a method's weights are out of range");
}

Tuned Tune(const std::vector<Trial>& trials, const Tuning& defaults) {
  const std::vector<MarkedList> lists = MapEach(trials, [](const Trial& trial) {
    return MapEach(trial.answers, [&](const Hypothesis& each) {
      const std::vector<double> costs{each.acoustic_cost - trial.answers[0].acoustic_cost,
                                      1.0 * Size(each.words), each.confusion_cost,
                                      each.grammar_cost};
      return Marked{{costs.begin(), costs.end()}, CountErrors(trial.said, each.words).errors()};
    });
  });
  // Speakers' scales differ by about a quarter, and their penalties by about a nat. G's weight is
  // free too, since how sure the choice is must not decide which it is.
  constexpr float kSpread = 0.25F, kLeast = 0.3F;
  const auto [alpha, penalty, kappa] = defaults;
  const FeatureVector weights =
      FitWeights(lists, {{alpha, penalty, kappa, 1},
                         {kSpread * alpha, 1, kSpread * kappa, kSpread},
                         {kLeast * alpha, -HUGE_VALF, kLeast * kappa, kLeast}});
  Tuned tuned{{weights[0] / weights[3], weights[1] / weights[3], weights[2] / weights[3]}, {}};
  for (const auto& [said, answers] : trials)
    tuned.errors.push_back(CountErrors(said, tuned.tuning.Best(answers)));
  return tuned;
}

}  // namespace meant
