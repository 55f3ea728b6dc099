// Products of 8-bit integers.
//
// Weights and inputs are both rounded in runs of 64 inputs, each run with a scale of its own, so
// that an outlier costs only its neighbours their precision. The scales also bound the length of
// each half of a run, such that by Cauchy and Schwarz the dot product of two halves fits in 16
// bits. A processor without VNNI can then keep its sums in 16-bit lanes, which nearly halves its
// work. Nothing can saturate, and every processor arrives at the same integers.
#pragma once

#include <cstddef>
#include <memory>

#include "meant/base/multiply.h"
#include "meant/nnet/weights.h"

namespace meant::nnet {

/// The size of a quantised matrix: a multiple of 64, and about 17 bytes for 16 weights.
std::size_t QuantisedBytes(int outputs, int inputs);

/// Rounds `values`, of outputs × inputs, into `bytes`, which must start on a cache line. The layout
/// is the same for every processor.
void Quantise(const StridedView& values, char* bytes);

/// Multiplies straight from what Quantise wrote, which may be part of a mapped file.
std::shared_ptr<const Weights> QuantisedWeights(int outputs, int inputs,
                                                std::shared_ptr<const char> bytes);
std::shared_ptr<const Weights> QuantisedWeights(const StridedView& values);

}  // namespace meant::nnet
