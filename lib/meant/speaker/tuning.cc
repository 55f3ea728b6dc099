#include "meant/speaker/tuning.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "meant/search/n_best.h"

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
  Tuning From(const Tuning& usual) const {
    return {usual.acoustic_scale * std::pow(1.25F, static_cast<float>(scale)),
            usual.word_penalty + static_cast<float>(penalty),
            usual.confusion_scale * std::pow(1.3F, static_cast<float>(confusion))};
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
    for (const Correction& answer : answers_)
      errors_.push_back(CountErrors(trial.said, answer.words));
    errors_.push_back(CountErrors(trial.said, {}));
  }

  const ErrorCounts& ErrorsUnder(const Tuning& tuning) const {
    const CorrectionOptions options = tuning.ForCorrector();
    const auto best = std::min_element(answers_.begin(), answers_.end(), [&](auto& a, auto& b) {
      return a.CostWith(options) < b.CostWith(options);
    });
    return errors_[best - answers_.begin()];
  }

 private:
  const std::vector<Correction>& answers_;
  /// The last is for giving no answer.
  std::vector<ErrorCounts> errors_;
};

Correction AsAnswer(std::vector<Word> words, double graph_cost, double acoustic_cost,
                    const Weights& weights) {
  const double cost = graph_cost + weights.acoustic_scale * acoustic_cost +
                      double{weights.word_penalty} * Size(words);
  return {std::move(words), cost, acoustic_cost, 0, graph_cost};
}

}  // namespace

Tuning UsualTuning(Method method) {
  if (method == Method::kMetamodel || method == Method::kWfst) return {1 / 11.0F, 0, 1.1F};
  return {1 / 20.0F, 0, 1};
}

std::vector<Correction> Answers(const Lattice& lattice, const Weights& weights, int count) {
  std::vector<Correction> answers;
  for (auto& [words, graph_cost, acoustic_cost] : NBest(lattice, weights, count)) {
    answers.push_back(AsAnswer(std::move(words), graph_cost, acoustic_cost, weights));
  }
  return answers;
}

std::vector<Correction> AnswersForTuning(const Lattice& lattice, const Tuning& usual) {
  std::vector<Correction> answers;
  std::set<double> seen;
  for (const Offset& offset : Grid(0)) {
    Path path = BestPath(lattice, offset.From(usual).weights());
    if (!seen.insert(path.graph_cost + path.acoustic_cost).second) continue;
    answers.push_back(
        AsAnswer(std::move(path.words), path.graph_cost, path.acoustic_cost, usual.weights()));
  }
  return answers;
}

ErrorCounts Tuned::Total() const {
  ErrorCounts total;
  for (const ErrorCounts& counts : errors) total += counts;
  return total;
}

Tuned Tune(const std::vector<Trial>& trials, const Tuning& usual) {
  const std::vector<Marked> marked(trials.begin(), trials.end());
  const bool corrects = std::any_of(trials.begin(), trials.end(), [](const Trial& trial) {
    return !trial.answers.empty() && trial.answers[0].confusion_cost != 0;
  });
  const std::vector<Offset> grid = Grid(corrects ? 2 : 0);
  std::vector<int> errors(grid.size());
  for (int point = 0; point < Size(grid); ++point) {
    for (const Marked& trial : marked)
      errors[point] += trial.ErrorsUnder(grid[point].From(usual)).errors();
  }

  // The noise in a count of errors grows as its root, and so does the price of a step.
  const double price = 0.06 * std::sqrt(1.0 + *std::min_element(errors.begin(), errors.end()));
  Tuned tuned{usual, {}, HUGE_VAL};
  for (const Offset& offset : grid) {
    double sum = 0;
    double total_weight = 0;
    for (int point = 0; point < Size(grid); ++point) {
      const double weight = std::exp(-0.5 * offset.SquaredDistance(grid[point]));
      sum += weight * errors[point];
      total_weight += weight;
    }
    const double risk = sum / total_weight + price * offset.SquaredDistance({0, 0, 0});
    if (risk < tuned.risk) tuned = {offset.From(usual), {}, risk};
  }
  for (const Marked& trial : marked) tuned.errors.push_back(trial.ErrorsUnder(tuned.tuning));
  return tuned;
}

bool IsClearlyBetter(const Tuned& rival, const Tuned& usual, double standard_errors) {
  double gain = 0;
  double variance = 0;
  for (int trial = 0; trial < Size(rival.errors); ++trial) {
    const int difference = usual.errors[trial].errors() - rival.errors[trial].errors();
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
