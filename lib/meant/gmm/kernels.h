// The inner loops of acoustic scoring, with vector instructions chosen at run time.
// A block holds kBlockFrames values for each dimension in turn, and starts on a cache line.
#pragma once

namespace meant {

/// Frames are scored this many at a time, across the lanes of vector registers.
constexpr int kBlockFrames = 16;

/// For each frame of a block of `depth` dimensions: -log Σ exp(constant + row · frame), over
/// `count` consecutive rows. `depth` is even.
void ScoreMixtureBlock(const float* rows, const float* constants, int count, int depth,
                       const float* block, float* costs);

/// Turns logs into probabilities that sum to one (softmax), and returns the log of their old sum.
float NormaliseLogs(float* values, int count);

/// For one frame x of `dim` values: constant + row · [x, x²], for `count` consecutive rows.
void ScoreGaussians(const float* rows, const float* constants, int count, int dim,
                    const float* frame, float* log_densities);

}  // namespace meant
