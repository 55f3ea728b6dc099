#pragma once

#include <cstdint>
#include <unordered_map>
#include <vector>

#include "meant/confusion/phone_classes.h"

namespace meant {

/// A choice among outcomes, with P(outcome) ∝ its prior × exp(Σ weights of its features).
/// Every weight has a Gaussian prior around zero, so it moves only as far as its counts justify.
class LogLinearModel {
 public:
  /// Names a feature within its kind.
  using Feature = std::uint64_t;
  static constexpr Feature kAbsent = 0;

  struct Outcome {
    double prior = 0;
    /// One of each kind, or none at all.
    std::vector<Feature> features;
    /// How often it was chosen; for training only.
    double count = 0;
  };
  using Choice = std::vector<Outcome>;

  /// The variance of the weights of each kind of feature. A kind with variance zero is ignored.
  explicit LogLinearModel(std::vector<double> variances);

  /// Finds the most probable weights, one kind at a time.
  void Train(const std::vector<Choice>& choices);
  std::vector<double> Probabilities(const Choice& choice) const;

 private:
  std::vector<double> variances_;
  std::vector<std::unordered_map<Feature, double>> weights_;
};

/// A feature made of whole numbers and enumerators.
template <typename... Parts>
LogLinearModel::Feature FeatureName(Parts... parts) {
  LogLinearModel::Feature name = 1;
  ((name = name * 1'000'003 + static_cast<LogLinearModel::Feature>(parts)), ...);
  return name;
}

/// A feature made only of what differs, so K to T and G to D are one change.
LogLinearModel::Feature ChangeName(const PhoneFeatures& from, const PhoneFeatures& to);

}  // namespace meant
