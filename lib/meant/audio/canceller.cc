#include "meant/audio/canceller.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/error.h"

namespace meant {
namespace {

constexpr int kMostTaps = 1024;
/// What a tap is expected to be, squared, before any sound has been heard.
constexpr double kPriorVariance = 1;
/// No sample is trusted as if the noise had fallen by more than 30 dB. The more the past is
/// trusted, the longer it takes to forget when a microphone moves.
constexpr double kLeastErrorShare = 1e-3;
constexpr double kLeastVariance = 1e-30;

const CancellerOptions& Checked(const CancellerOptions& options) {
  if (options.taps < 1 || options.taps > kMostTaps || options.level_window < 0 ||
      !(options.memory >= std::max(2.0, options.taps / 8.0) * options.taps)) {
    throw Error("the canceller needs 1 to 1024 taps, and a memory many times as long");
  }
  return options;
}

}  // namespace

NoiseCanceller::NoiseCanceller(const CancellerOptions& options)
    : options_(Checked(options)),
      forgetting_(std::exp(-1 / options.memory)),
      recent_(options.taps),
      filter_(options.taps),
      inverse_(options.taps, options.taps),
      gain_(options.taps) {
  for (int i = 0; i < options.taps; ++i) inverse_(i, i) = kPriorVariance;
}

double NoiseCanceller::Update(const std::vector<double>& input, double error, double variance,
                              double forgetting) {
  const int taps = options_.taps;
  double* gain = gain_.data();
  std::fill_n(gain, taps, 0.0);
  for (int i = 0; i < taps; ++i) {
    const double* row = inverse_.Row(i);
    const double value = input[i];
    for (int j = 0; j < taps; ++j) gain[j] += value * row[j];
  }
  const double spread =
      variance + std::max(std::inner_product(input.begin(), input.end(), gain, 0.0), 0.0);
  // Split evenly between the two factors, the step keeps the matrix exactly symmetric. Rounding
  // that breaks the symmetry is what makes RLS diverge.
  const double root = 1 / std::sqrt(spread), growth = 1 / forgetting;
  for (int i = 0; i < taps; ++i) {
    gain[i] *= root;
    filter_[i] += gain[i] * root * error;
  }
  for (int i = 0; i < taps; ++i) {
    double* row = inverse_.Row(i);
    const double own = gain[i];
    for (int j = 0; j < taps; ++j) row[j] = (row[j] - own * gain[j]) * growth;
  }
  return error * variance / spread;
}

double NoiseCanceller::ErrorVariance(double primary, double error) {
  if (options_.level_window == 0) return 1;
  const double rate = 1.0 / options_.level_window;
  primary_power_ += rate * (primary * primary + kLeastVariance - primary_power_);
  error_power_ += rate * (error * error + kLeastVariance - error_power_);
  return error_power_ + kLeastErrorShare * primary_power_;
}

// Forgetting wears away the prior too, and in directions that the reference never excites the
// inverse would grow until it overflowed. So each tap in turn gets back what it has lost.
void NoiseCanceller::RenewPrior() {
  const int taps = options_.taps;
  clock_ = (clock_ + 1) % (taps * taps);
  if (clock_ % taps != 0 || forgetting_ == 1) return;
  const int tap = clock_ / taps;
  std::vector<double> unit(taps);
  unit[tap] = 1;
  Update(unit, -filter_[tap], kPriorVariance / (1 - std::pow(forgetting_, taps * taps)), 1);
}

void NoiseCanceller::Process(Span<float> primary, Span<const float> reference) {
  if (primary.size() != reference.size()) throw Error("the canceller's channels differ in length");
  for (std::size_t n = 0; n < primary.size(); ++n) {
    std::copy_backward(recent_.begin(), recent_.end() - 1, recent_.end());
    recent_[0] = reference[n];
    const double error =
        primary[n] - std::inner_product(recent_.begin(), recent_.end(), filter_.begin(), 0.0);
    primary[n] =
        static_cast<float>(Update(recent_, error, ErrorVariance(primary[n], error), forgetting_));
    RenewPrior();
  }
}

}  // namespace meant
