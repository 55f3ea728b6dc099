#include "meant/companions/commands/sound_features.h"

#include <cmath>

#include "meant/gmm/kernels.h"

namespace meant {
namespace {

/// A take's own mean follows the microphone and the voice from day to day, but in one word it is
/// mostly that word's vowel. So it moves the speaker's only part of the way.
std::vector<float> MeanFor(const Matrix& cepstra, std::vector<float> speakers) {
  constexpr float kOwnShare = 0.3F;
  SpeechMean speech;
  speech.Add(cepstra);
  const std::vector<float> own = speech.Mean();
  // The first is the energy, which is relative to the take's loudest already.
  for (int i = 1; i < Size(own); ++i) speakers[i] += kOwnShare * (own[i] - speakers[i]);
  return speakers;
}

}  // namespace

SoundFeatures SoundFeatures::From(const Model& model) {
  return {model.front_end, model.network.value()};
}

void SoundFeatures::Centre(const std::vector<Matrix>& takes) {
  SpeechMean speech;
  for (const Matrix& take : takes) speech.Add(take);
  mean_cepstrum = speech.Mean();
}

Matrix SoundFeatures::Of(const Matrix& cepstra, const PackedTdnn& packed) const {
  const auto padded = [&](const std::vector<float>& mean) {
    return PadEdges(front_end.Features(cepstra, mean), network.context(), network.context() + 1);
  };
  if (!hidden_mean.empty()) {
    Matrix hidden = packed.LastHidden(padded(mean_cepstrum)).ToMatrix();
    SubtractMean(hidden_mean, hidden);
    return hidden;
  }
  Matrix posteriors = packed.Forward(padded(MeanFor(cepstra, mean_cepstrum)));
  for (int t = 0; t < posteriors.rows(); ++t) NormaliseLogs(posteriors.Row(t), posteriors.cols());
  // Between roots, the Euclidean distance is Hellinger's.
  for (float& value : Span<float>(posteriors)) value = std::sqrt(value);
  return posteriors;
}

void SoundFeatures::Write(BinaryWriter& out) const {
  BinaryWriter own;
  front_end.Write(own);
  out.String(own.bytes());
  out.Int(network.num_pdfs());
  network.Write(out);
  out.Array(mean_cepstrum);
  out.Array(hidden_mean);
}

SoundFeatures SoundFeatures::Read(BinaryReader in, int version) {
  constexpr int kMostPdfs = 1 << 16;
  BinaryReader own(in.String(), in.file());
  FrontEnd front_end = FrontEnd::Read(own);
  const int num_pdfs = version > 2 ? in.Int(1, kMostPdfs) : 1;
  Tdnn network = Tdnn::Read(in, front_end.dimension(), num_pdfs);
  SoundFeatures features{std::move(front_end), std::move(network), in.Array<float>(),
                         in.Array<float>()};
  const int hidden_size = num_pdfs > 1 ? 0 : features.network.layers[0].outputs();
  const auto is_finite = [](float value) { return std::isfinite(value); };
  in.Require(Size(features.mean_cepstrum) == features.front_end.num_cepstra() &&
                 Size(features.hidden_mean) == hidden_size &&
                 Every(features.mean_cepstrum, is_finite) && Every(features.hidden_mean, is_finite),
             "the means do not fit the network");
  return features;
}

}  // namespace meant
