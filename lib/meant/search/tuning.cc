#include "meant/search/tuning.h"

#include <algorithm>
#include <cmath>

#include "meant/base/span.h"

namespace meant {
namespace {

/// Steps from the usual tuning.
struct Offset {
  int scale;
  int penalty;
  int confusion;

  int SquaredDistance(const Offset& other) const {
    const auto square = [](int x) { return x * x; };
    return square(scale - other.scale) + square(penalty - other.penalty) +
           square(confusion - other.confusion);
  }
  Tuning From(const Tuning& defaults) const {
    return {defaults.acoustic_scale * std::pow(1.25F, static_cast<float>(scale)),
            defaults.word_penalty + static_cast<float>(penalty),
            defaults.confusion_scale * std::pow(1.3F, static_cast<float>(confusion))};
  }
};

std::vector<Offset> Grid(int confusion_steps) {
  std::vector<Offset> grid;
  for (int scale = -4; scale <= 3; ++scale) {
    for (int penalty = -3; penalty <= 4; ++penalty) {
      for (int confusion = -confusion_steps; confusion <= confusion_steps; ++confusion) {
        grid.push_back({scale, penalty, confusion});
      }
    }
  }
  return grid;
}

/// A trial with the errors of each of its answers.
class Marked {
 public:
  explicit Marked(const Trial& trial) : answers_(trial.answers) {
    for (const Hypothesis& answer : answers_)
      errors_.push_back(CountErrors(trial.said, answer.words));
    errors_.push_back(CountErrors(trial.said, Sentence()));
  }

  const ErrorCounts& ErrorsUnder(const Tuning& tuning) const {
    return errors_[tuning.Best(answers_) - answers_.begin()];
  }

 private:
  const std::vector<Hypothesis>& answers_;
  /// The last is for giving no answer.
  std::vector<ErrorCounts> errors_;
};

}  // namespace

double Tuning::CostOf(const Hypothesis& hypothesis) const {
  return acoustic_scale * hypothesis.acoustic_cost + confusion_scale * hypothesis.confusion_cost +
         hypothesis.grammar_cost + double{word_penalty} * Size(hypothesis.words);
}

std::vector<Hypothesis>::const_iterator Tuning::Best(
    const std::vector<Hypothesis>& hypotheses) const {
  return std::min_element(hypotheses.begin(), hypotheses.end(),
                          [&](auto& a, auto& b) { return CostOf(a) < CostOf(b); });
}

std::vector<Tuning> Tuning::Neighbours() const {
  std::vector<Tuning> tunings;
  for (const Offset& offset : Grid(0)) tunings.push_back(offset.From(*this));
  return tunings;
}

void Tuning::Check(const BinaryReader& in) const {
  in.Require(acoustic_scale > 1e-4F && acoustic_scale < 1e3F && confusion_scale > 0 &&
                 confusion_scale < 1e3F && std::abs(word_penalty) < 1e3F,
             "a method's weights are out of range");
}

ErrorCounts Tuned::Total() const {
  ErrorCounts total;
  for (const ErrorCounts& counts : errors) total += counts;
  return total;
}

Tuned Tune(const std::vector<Trial>& trials, const Tuning& defaults) {
  const std::vector<Marked> marked(trials.begin(), trials.end());
  const bool corrects = std::any_of(trials.begin(), trials.end(), [](const Trial& trial) {
    return !trial.answers.empty() && trial.answers[0].confusion_cost != 0;
  });
  const std::vector<Offset> grid = Grid(corrects ? 2 : 0);
  std::vector<int> errors(grid.size());
  for (int point = 0; point < Size(grid); ++point) {
    for (const Marked& trial : marked)
      errors[point] += trial.ErrorsUnder(grid[point].From(defaults)).errors();
  }

  // The noise in a count of errors grows as its root, and so does the price of a step.
  const double price = 0.06 * std::sqrt(1.0 + *std::min_element(errors.begin(), errors.end()));
  Tuned tuned{defaults, {}, HUGE_VAL};
  for (const Offset& offset : grid) {
    double sum = 0;
    double total_weight = 0;
    for (int point = 0; point < Size(grid); ++point) {
      const double weight = std::exp(-0.5 * offset.SquaredDistance(grid[point]));
      sum += weight * errors[point];
      total_weight += weight;
    }
    const double risk = sum / total_weight + price * offset.SquaredDistance({0, 0, 0});
    if (risk < tuned.risk) tuned = {offset.From(defaults), {}, risk};
  }
  for (const Marked& trial : marked) tuned.errors.push_back(trial.ErrorsUnder(tuned.tuning));
  return tuned;
}

bool IsClearlyBetter(const std::vector<ErrorCounts>& rival,
                     const std::vector<ErrorCounts>& defaults, double standard_errors) {
  double gain = 0;
  double variance = 0;
  for (int trial = 0; trial < Size(rival); ++trial) {
    const int difference = defaults[trial].errors() - rival[trial].errors();
    gain += difference;
    variance += difference * difference;
  }
  return gain > standard_errors * std::sqrt(variance);
}

int Choose(const std::vector<Tuned>& settings) {
  int choice = 0;
  double least = settings[0].risk - 0.25 * std::sqrt(1 + settings[0].risk);
  for (int n = 1; n < Size(settings); ++n) {
    if (settings[n].risk < least) least = settings[choice = n].risk;
  }
  return choice;
}

}  // namespace meant
