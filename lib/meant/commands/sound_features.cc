#include "meant/commands/sound_features.h"

#include <algorithm>
#include <cmath>

namespace meant {

SoundFeatures SoundFeatures::From(const Model& model) {
  SoundFeatures features{model.front_end, model.network.value()};
  Network::Layer& output = features.network.layers.back();
  output = {1, Matrix(output.inputs(), 1), {0}};
  return features;
}

void SoundFeatures::Centre(const std::vector<Matrix>& takes) {
  SpeechMean speech;
  for (const Matrix& take : takes) speech.Add(take);
  mean_cepstrum = speech.Mean();
  mean.clear();
  const PackedNetwork packed(network);
  const Matrix all = Stacked(MapEach(takes, [&](const Matrix& take) { return Of(take, packed); }));
  const Matrix average = Multiply(Matrix(1, all.rows(), 1 / static_cast<float>(all.rows())), all);
  mean.assign(average.data(), average.data() + average.size());
}

Matrix SoundFeatures::Of(const Matrix& cepstra, const PackedNetwork& packed) const {
  Matrix hidden = PadEdges(front_end.Features(cepstra, mean_cepstrum), network.context(),
                           network.context() + 1);
  for (int layer = 0; layer + 1 < Size(network.layers); ++layer)
    hidden = packed.Hidden(layer, hidden).outputs;
  SubtractMean(mean, hidden);
  return hidden;
}

void SoundFeatures::Write(BinaryWriter& out) const {
  BinaryWriter own;
  front_end.Write(own);
  out.String(own.bytes());
  network.Write(out);
  out.Array(mean_cepstrum);
  out.Array(mean);
}

SoundFeatures SoundFeatures::Read(BinaryReader in) {
  BinaryReader own(in.String(), in.file());
  FrontEnd front_end = FrontEnd::Read(own);
  Network network = Network::Read(in, front_end.dimension(), 1);
  SoundFeatures features{std::move(front_end), std::move(network), in.Array<float>(),
                         in.Array<float>()};
  const auto is_finite = [](float value) { return std::isfinite(value); };
  in.Require(Size(features.mean_cepstrum) == features.front_end.num_cepstra() &&
                 Size(features.mean) == features.network.layers[0].outputs() &&
                 Every(features.mean_cepstrum, is_finite) && Every(features.mean, is_finite),
             "the means do not fit the network");
  return features;
}

}  // namespace meant
