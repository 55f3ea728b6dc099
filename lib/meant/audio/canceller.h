// Adaptive noise cancelling. A second microphone hears the noise and not the speaker. Whatever a
// filter can predict of the first microphone from it is noise, and is taken away.
#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/span.h"

namespace meant {

struct CancellerOptions {
  /// The filter's length in samples. A sample's work grows as its square.
  int taps = 32;
  /// The weight of the past falls by 1/e in so many samples. Infinity forgets nothing.
  double memory = 4000;
  /// A sample counts in inverse proportion to the power left in the last so many, so that speech
  /// hardly disturbs the filter. With 0 all count alike, which is the textbook algorithm.
  int level_window = 40;
};

/// A recursive least squares filter. Its output does not depend on how the samples are cut into
/// blocks. It stays stable if the reference is silent, or a pure tone.
class NoiseCanceller {
 public:
  /// Throws Error if an option is out of range.
  explicit NoiseCanceller(const CancellerOptions& options = {});

  /// Cleans the next block of `primary` in place. `reference` is as long.
  void Process(Span<float> primary, Span<const float> reference);

 private:
  /// Learns that filtering `input` is short of its target by `error`, give or take noise of that
  /// variance, and then forgets a little. Returns the error that is left.
  double Update(const std::vector<double>& input, double error, double variance, double forgetting);
  double ErrorVariance(double primary, double error);
  void RenewPrior();

  CancellerOptions options_;
  double forgetting_;
  /// The reference, newest first.
  std::vector<double> recent_;
  std::vector<double> filter_;
  /// The inverse of the reference's weighted correlation matrix.
  DoubleMatrix inverse_;
  std::vector<double> gain_;
  double primary_power_ = 0;
  double error_power_ = 0;
  /// Counts samples, modulo the square of the taps.
  int clock_ = 0;
};

}  // namespace meant
