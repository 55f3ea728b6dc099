#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/base/span.h"

namespace meant::nnet {

struct AdamWOptions {
  /// How much of the running mean of the gradient, and of its square, is kept at each step.
  float mean_decay = 0.9F;
  float square_decay = 0.999F;
  float epsilon = 1e-8F;
  float weight_decay = 0.01F;
  /// A longer gradient, taken over all the parameters, is shortened to this.
  float longest_gradient = 1;
};

/// Adam with decoupled weight decay.
class AdamW {
 public:
  explicit AdamW(const AdamWOptions& options = {}) : options_(options) {}

  /// Both have the same size, and must outlive this.
  void Add(Span<float> values, Span<float> gradient, bool decays = true);
  /// Moves the values against the gradients, and clears those. Gradients that are not finite move
  /// nothing, so one bad example cannot undo what was learnt.
  void Step(float rate);

  /// The values, and all that the next step depends on. Read needs the same parameters added.
  void Write(BinaryWriter& out) const;
  void Read(BinaryReader& in);

 private:
  struct Parameter {
    Span<float> values;
    Span<float> gradient;
    float weight_decay;
    std::vector<float> mean;
    std::vector<float> square;
  };

  double GradientLength() const;

  AdamWOptions options_;
  std::vector<Parameter> parameters_;
  int steps_ = 0;
};

/// The share of its peak that the rate has at a step: it rises over the share `warm_up` of the
/// steps, and then falls to nothing.
float ShareOfPeakRate(int step, int steps, float warm_up);

}  // namespace meant::nnet
