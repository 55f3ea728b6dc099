#include "meant/companions/captions/context_vectors.h"

#include <algorithm>

#include "meant/features/deltas.h"

namespace meant {
namespace {

Matrix Slopes(const Matrix& frames, int window) {
  return AddDeltas(frames, 1, window).Block(0, frames.cols(), frames.rows(), frames.cols());
}

}  // namespace

int ContextOptions::dimension() const {
  const int derivatives = delta_window == 0 ? 0 : acceleration_window == 0 ? 1 : 2;
  return cepstra * (1 + (gap > 0 ? 2 : 0) + derivatives);
}

const char* ContextOptions::Fault(int available_cepstra) const {
  if (cepstra < 1 || cepstra > available_cepstra)
    return "the number of cepstra must be from 1 to as many as the front end gives";
  const auto [least, most] = std::minmax({gap, delta_window, acceleration_window});
  if (least < 0 || most > kWidest) return "the gap and the windows must be from 0 to 20 frames";
  return nullptr;
}

void ContextOptions::Write(BinaryWriter& out) const {
  for (const int value : {cepstra, gap, delta_window, acceleration_window}) out.Int(value);
}

ContextOptions ContextOptions::Read(BinaryReader& in, int available_cepstra) {
  const ContextOptions options{in.Int(), in.Int(), in.Int(), in.Int()};
  const char* fault = options.Fault(available_cepstra);
  in.Require(fault == nullptr, fault);
  return options;
}

Matrix ContextVectors(const Matrix& cepstra, const ContextOptions& options) {
  Matrix vectors(cepstra.rows(), options.dimension());
  int column = 0;
  const auto append = [&](const Matrix& part, int shift) {
    for (int t = 0; t < part.rows(); ++t) {
      std::copy_n(part.Row(std::clamp(t + shift, 0, part.rows() - 1)), options.cepstra,
                  vectors.Row(t) + column);
    }
    column += options.cepstra;
  };
  append(cepstra, 0);
  if (options.gap > 0) {
    append(cepstra, -options.gap);
    append(cepstra, options.gap);
  }
  if (options.delta_window > 0) {
    const Matrix deltas =
        Slopes(cepstra.Block(0, 0, cepstra.rows(), options.cepstra), options.delta_window);
    append(deltas, 0);
    if (options.acceleration_window > 0) append(Slopes(deltas, options.acceleration_window), 0);
  }
  return vectors;
}

}  // namespace meant
