#include "meant/hmm/adapt/tdnn_learning.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meant {
namespace {

constexpr int kStretchFrames = 64;

/// Writes a random stretch of the example, with context on both sides, from row `first` of the
/// batch.
void AddStretch(const AlignedCepstra& example, const FrontEnd& front_end, int context,
                const LearningOptions& options, Random& random, int first, Batch& batch) {
  const int length = kStretchFrames + 2 * context;
  const int margin = front_end.context();
  const float tempo =
      std::exp(random.Uniform(std::log(options.slowest_tempo), std::log(options.fastest_tempo)));
  const auto last = static_cast<float>(example.cepstra.rows() - 1);
  const float middle = random.Uniform(0, last);
  const auto time_of = [&](int frame) {
    const int offset = frame - length / 2;
    return middle + tempo * static_cast<float>(offset);
  };

  Matrix cepstra(length + 2 * margin, example.cepstra.cols());
  for (int t = 0; t < cepstra.rows(); ++t) {
    // The nearest frame: a blend of two would be smoother than any speech.
    const int source = static_cast<int>(std::lround(std::clamp(time_of(t - margin), 0.0F, last)));
    std::copy_n(example.cepstra.Row(source), cepstra.cols(), cepstra.Row(t));
  }
  const Matrix features = ApplyAffine(example.transform, front_end.Features(std::move(cepstra)));
  for (int i = 0; i < features.cols(); ++i) {
    const float scale = 1 + options.jitter * random.Uniform(-1, 1);
    const float shift = options.jitter * random.Uniform(-2, 2);
    for (int t = 0; t < length; ++t)
      batch.features(first + t, i) = scale * features(margin + t, i) + shift;
  }
  for (int t = 0; t < length; ++t) {
    const float time = time_of(t);
    const bool counts = context <= t && t < length - context && 0 <= time && time <= last;
    batch.pdfs[first + t] = counts ? example.pdfs[std::lround(time)] : Batch::kNoTarget;
  }
}

std::vector<float> LogPriors(const std::vector<double>& frames) {
  constexpr double kEvenShare = 0.05;
  const double total = std::accumulate(frames.begin(), frames.end(), 0.0);
  return MapEach(frames, [&](double own) {
    return static_cast<float>(std::log((1 - kEvenShare) * own / total + kEvenShare / Size(frames)));
  });
}

}  // namespace

float Learn(Tdnn& network, const FrontEnd& front_end,
            const std::function<AlignedCepstra(Random&)>& draw,
            const std::vector<double>& frames_of_pdfs, const LearningOptions& options,
            Reporter& reporter) {
  const int length = kStretchFrames + 2 * network.context();
  const int rows = options.stretches_per_batch * length;
  const int batches =
      static_cast<int>(std::ceil(options.frames / (options.stretches_per_batch * kStretchFrames)));
  Batch batch{Matrix(rows, front_end.dimension()), std::vector<int>(rows)};
  Random random(2);
  const auto next = [&]() -> const Batch& {
    for (int first = 0; first < rows; first += length)
      AddStretch(draw(random), front_end, network.context(), options, random, first, batch);
    return batch;
  };
  return Descend(network, batches, next, LogPriors(frames_of_pdfs), options, reporter);
}

}  // namespace meant
