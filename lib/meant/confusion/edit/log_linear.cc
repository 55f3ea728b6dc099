#include "meant/confusion/edit/log_linear.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/span.h"

namespace meant {
namespace {

/// The outcomes of all the choices, end to end.
struct Outcomes {
  std::vector<int> starts{0};
  std::vector<double> totals;
  /// Unnormalised probabilities under the weights so far.
  std::vector<double> odds;
};

/// The features of one kind, numbered from 1.
struct FeatureKind {
  std::unordered_map<LogLinearModel::Feature, int> numbers{{LogLinearModel::kAbsent, 0}};
  std::vector<int> of_outcomes;
  std::vector<double> observed;
  std::vector<double> weights;
};

/// A bounded step of iterative scaling, by Newton's method on each weight.
void Improve(double variance, FeatureKind& kind, Outcomes& table) {
  std::vector<double> expected(kind.weights.size());
  for (int choice = 0; choice < Size(table.totals); ++choice) {
    const int first = table.starts[choice];
    const int last = table.starts[choice + 1];
    const double scale =
        table.totals[choice] / std::accumulate(&table.odds[first], table.odds.data() + last, 0.0);
    for (int i = first; i < last; ++i) expected[kind.of_outcomes[i]] += scale * table.odds[i];
  }
  std::vector<double> factors(kind.weights.size(), 1);
  for (int f = 1; f < Size(factors); ++f) {
    const double slope = kind.observed[f] - expected[f] - kind.weights[f] / variance;
    const double step = std::clamp(slope / (expected[f] + 1 / variance), -1.0, 1.0);
    kind.weights[f] += step;
    factors[f] = std::exp(step);
  }
  for (int i = 0; i < Size(table.odds); ++i) table.odds[i] *= factors[kind.of_outcomes[i]];
}

}  // namespace

LogLinearModel::LogLinearModel(std::vector<double> variances)
    : variances_(std::move(variances)), weights_(variances_.size()) {}

void LogLinearModel::Train(const std::vector<Choice>& choices) {
  Outcomes table;
  std::vector<FeatureKind> kinds(variances_.size());
  for (const Choice& choice : choices) {
    table.totals.push_back(0);
    for (const auto& [prior, features, count] : choice) {
      table.totals.back() += count;
      table.odds.push_back(prior);
      for (int k = 0; k < Size(kinds); ++k) {
        FeatureKind& kind = kinds[k];
        if (variances_[k] == 0) continue;
        const Feature feature = features.empty() ? kAbsent : features[k];
        const int number = kind.numbers.try_emplace(feature, Size(kind.numbers)).first->second;
        kind.of_outcomes.push_back(number);
        kind.observed.resize(kind.numbers.size());
        kind.observed[number] += count;
      }
    }
    table.starts.push_back(Size(table.odds));
  }
  for (FeatureKind& kind : kinds) kind.weights.resize(kind.numbers.size());

  constexpr int kSweeps = 30;
  for (int sweep = 0; sweep < kSweeps && !choices.empty(); ++sweep) {
    for (int k = 0; k < Size(kinds); ++k) {
      if (variances_[k] > 0) Improve(variances_[k], kinds[k], table);
    }
  }
  for (int k = 0; k < Size(kinds); ++k) {
    weights_[k].clear();
    for (const auto& [feature, number] : kinds[k].numbers)
      weights_[k][feature] = kinds[k].weights[number];
  }
}

std::vector<double> LogLinearModel::Probabilities(const Choice& choice) const {
  std::vector<double> probabilities;
  double total = 0;
  for (const Outcome& outcome : choice) {
    double sum = 0;
    for (int k = 0; k < Size(outcome.features); ++k) {
      if (variances_[k] == 0) continue;
      const auto found = weights_[k].find(outcome.features[k]);
      if (found != weights_[k].end()) sum += found->second;
    }
    total += probabilities.emplace_back(outcome.prior * std::exp(sum));
  }
  for (double& probability : probabilities) probability /= total;
  return probabilities;
}

LogLinearModel::Feature ChangeName(const PhoneFeatures& from, const PhoneFeatures& to) {
  const auto part = [](auto before, auto after) {
    return before == after ? 0 : FeatureName(before, after);
  };
  return FeatureName(part(from.manner, to.manner), part(from.place, to.place),
                     part(from.voiced, to.voiced), part(from.height, to.height),
                     part(from.backness, to.backness));
}

}  // namespace meant
