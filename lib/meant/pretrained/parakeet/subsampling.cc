#include "meant/pretrained/parakeet/subsampling.h"

#include <algorithm>

#include "meant/nnet/kernels.h"

namespace meant::parakeet {
namespace {

using nnet::Tensor;

Tensor Rectified(Tensor x) {
  for (float& value : Span<float>(x)) value = std::max(value, 0.0F);
  return x;
}

}  // namespace

Subsampling::Subsampling(const Checkpoint& checkpoint, const LayerReader& read)
    : output_(read.Linear("encoder.subsampling.linear")) {
  const auto name = [](int index) { return "encoder.subsampling.layers." + std::to_string(index); };
  const auto filter = [&](int index) {
    const Matrix by_channel = checkpoint.ReadMatrix(name(index) + ".weight");
    return Filter{Tensor::CopyOf(StridedView(by_channel).Transposed()).ToMatrix(),
                  checkpoint.ReadVector(name(index) + ".bias")};
  };
  filters_ = {filter(0), filter(2), filter(5)};
  mixers_ = {read.Linear(name(3)), read.Linear(name(6))};
}

Tensor Subsampling::Halve(const Filter& filter, const StridedView& image, int bands, int first,
                          int count) {
  const int channels = Size(filter.bias), frames = image.rows / bands;
  Tensor halved(count * bands / 2, channels);
  for (int row = 0; row < halved.rows(); ++row) {
    float* out = std::copy_n(filter.bias.data(), channels, halved.Row(row)) - channels;
    for (int tap = 0; tap < filter.taps.rows(); ++tap) {
      const int frame = 2 * (first + row / (bands / 2)) + tap / 3 - 1,
                band = 2 * (row % (bands / 2)) + tap % 3 - 1;
      if (frame < 0 || frame >= frames || band < 0) continue;
      const float* in = image.Row(frame * bands + band);
      image.cols == 1 ? nnet::AddScaled(filter.taps.Row(tap), *in, channels, out)
                      : nnet::AddProducts(filter.taps.Row(tap), in, channels, out);
    }
  }
  return halved;
}

Tensor Subsampling::Forward(const Matrix& mel) const {
  // The first image is large, so only so many frames of the last are made at a time.
  constexpr int kFramesAtOnce = 8;
  const int channels = Size(filters_[0].bias), bands = mel.cols();
  Tensor flat(nnet::Parts(mel.rows(), kFactor), channels * bands / kFactor);
  nnet::ForEachPart(flat.rows(), kFramesAtOnce, [&](int first, int count) {
    // One frame early, since the start of each part takes zeros for what came before.
    const int early = first > 0 ? 1 : 0, begin = first - early, end = first + count;
    const int halves = std::min(4 * end, nnet::Parts(mel.rows(), 2)) - 4 * begin;
    Tensor image =
        Rectified(Halve(filters_[0], {mel.data(), Size(mel), 1, 1}, bands, 4 * begin, halves));
    image = Rectified(
        mixers_[0].Forward(Halve(filters_[1], image, bands / 2, 0, nnet::Parts(halves, 2))));
    image = Rectified(mixers_[1].Forward(Halve(filters_[2], image, bands / 4, early, count)));
    const int left = bands / kFactor;
    for (int row = 0; row < image.rows(); ++row) {
      for (int channel = 0; channel < channels; ++channel)
        flat.Row(first + row / left)[channel * left + row % left] = image.Row(row)[channel];
    }
  });
  return output_.Forward(flat);
}

}  // namespace meant::parakeet
