#include "meant/nnet/adamw.h"

#include <algorithm>
#include <cmath>

#include "meant/base/multiply.h"
#include "meant/base/parallel.h"
#include "meant/base/span.h"

namespace meant::nnet {

void AdamW::Add(Span<float> values, Span<float> gradient, bool decays) {
  const std::vector<float> zeros(values.size());
  parameters_.push_back({values, gradient, decays ? options_.weight_decay : 0, zeros, zeros});
}

double AdamW::GradientLength() const {
  double squares = 0;
  for (const Parameter& parameter : parameters_) {
    const Span<float> gradient = parameter.gradient;
    squares += Dot(gradient.data(), gradient.data(), Size(gradient));
  }
  return std::sqrt(squares);
}

void AdamW::Step(float rate) {
  constexpr float kNeverSubnormal = 1e-24F;
  const double length = GradientLength();
  const bool usable = std::isfinite(length);
  if (usable) ++steps_;
  const AdamWOptions o = options_;
  const auto clip = static_cast<float>(std::min(1.0, o.longest_gradient / length));
  // The running means start from zero, which these make up for.
  const auto mean_gain = static_cast<float>(1 / (1 - std::pow(o.mean_decay, steps_)));
  const auto square_gain = static_cast<float>(1 / (1 - std::pow(o.square_decay, steps_)));

  ParallelFor(Size(parameters_), [&](int index) {
    Parameter& parameter = parameters_[index];
    float *values = parameter.values.data(), *gradient = parameter.gradient.data();
    float *mean = parameter.mean.data(), *square = parameter.square.data();
    const float decay = parameter.weight_decay;
    const int count = usable ? Size(parameter.mean) : 0;
    for (int i = 0; i < count; ++i) {
      const float slope = clip * gradient[i];
      mean[i] += (1 - o.mean_decay) * (slope - mean[i]) + kNeverSubnormal;
      square[i] += (1 - o.square_decay) * (slope * slope - square[i]) + kNeverSubnormal;
      values[i] -= rate * (decay * values[i] +
                           mean_gain * mean[i] / (std::sqrt(square_gain * square[i]) + o.epsilon));
    }
    std::fill_n(gradient, Size(parameter.mean), 0.0F);
  });
}

void AdamW::Write(BinaryWriter& out) const {
  out.Int(steps_);
  for (const Parameter& each : parameters_) {
    out.Array(std::vector<float>(each.values.begin(), each.values.end()));
    out.Array(each.mean);
    out.Array(each.square);
  }
}

void AdamW::Read(BinaryReader& in) {
  steps_ = in.Int(0, INT32_MAX);
  for (Parameter& each : parameters_) {
    for (const Span<float> part : {each.values, Span<float>(each.mean), Span<float>(each.square)}) {
      const std::vector<float> stored = in.Array<float>();
      in.Require(stored.size() == part.size(), "the optimiser does not fit the model");
      std::copy(stored.begin(), stored.end(), part.begin());
    }
  }
}

float ShareOfPeakRate(int step, int steps, float warm_up) {
  const auto share = [&](int count) {
    return static_cast<float>(count) / static_cast<float>(steps);
  };
  return std::min({share(step + 1) / warm_up, share(steps - step) / (1 - warm_up), 1.0F});
}

}  // namespace meant::nnet
