#include "meant/nnet/adamw.h"

#include <algorithm>
#include <cmath>

#include "meant/base/multiply.h"
#include "meant/base/parallel.h"
#include "meant/base/span.h"

namespace meant::nnet {

void AdamW::Add(Matrix& values, Matrix& gradient) {
  const std::vector<float> zeros(values.size());
  parameters_.push_back({&values, &gradient, zeros, zeros});
}

double AdamW::GradientLength() const {
  double squares = 0;
  for (const Parameter& parameter : parameters_) {
    const Matrix& gradient = *parameter.gradient;
    squares += Dot(gradient.data(), gradient.data(), Size(gradient));
  }
  return std::sqrt(squares);
}

void AdamW::Step(float rate) {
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
    float *values = parameter.values->data(), *gradient = parameter.gradient->data();
    float *mean = parameter.mean.data(), *square = parameter.square.data();
    const int count = Size(parameter.mean);
    for (int i = 0; usable && i < count; ++i) {
      const float slope = clip * gradient[i];
      mean[i] += (1 - o.mean_decay) * (slope - mean[i]);
      square[i] += (1 - o.square_decay) * (slope * slope - square[i]);
      values[i] -= rate * (o.weight_decay * values[i] +
                           mean_gain * mean[i] / (std::sqrt(square_gain * square[i]) + o.epsilon));
    }
    std::fill_n(gradient, count, 0.0F);
  });
}

}  // namespace meant::nnet
