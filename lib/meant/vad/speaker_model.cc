#include "meant/vad/speaker_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/archive.h"
#include "meant/base/parallel.h"
#include "meant/base/quantile.h"
#include "meant/features/mfcc.h"
#include "meant/gmm/mixture.h"

namespace meant {
namespace {

constexpr const char* kBackgroundKind = "background model";
constexpr int kSpeakerCepstra = 32;

/// The cepstra of the loud frames, without their energy. These settings are part of the formats.
Matrix SpeakerFrames(const Audio& audio) {
  constexpr int kWideRate = 16000;
  constexpr float kLoudNats = 5.75F;
  static const Mfcc kMfcc([] {
    MfccOptions options = MfccOptions::Kaldi(kWideRate);
    options.num_filters = 64;
    options.num_cepstra = 1 + kSpeakerCepstra;
    options.low_hz = 60;
    options.high_hz = 7600;
    options.dynamic_range_db = 45;
    return options;
  }());
  const Matrix all = kMfcc.Compute(Resample(audio, kWideRate).samples);
  float peak = -HUGE_VALF;
  for (int t = 0; t < all.rows(); ++t) peak = std::max(peak, all(t, 0));
  std::vector<int> loud;
  for (int t = 0; t < all.rows(); ++t) {
    if (all(t, 0) > peak - kLoudNats) loud.push_back(t);
  }
  Matrix frames(Size(loud), kSpeakerCepstra);
  for (int n = 0; n < Size(loud); ++n)
    std::copy_n(all.Row(loud[n]) + 1, kSpeakerCepstra, frames.Row(n));
  return frames;
}

/// Of a frame, on average.
float LogLikelihoodRatio(const GmmSet& background, const Matrix& means, const Matrix& frames) {
  const auto density = [&](const Matrix& centres) {
    Matrix shares;
    const std::vector<float> densities = ShareOut(PackedGmms(background, centres), frames, shares);
    return std::reduce(densities.begin(), densities.end());
  };
  return (density(means) - density(background.means)) / static_cast<float>(frames.rows());
}

GmmSet ReadBackground(BinaryReader& in) {
  GmmSet mixture = GmmSet::Read(in);
  in.Require(mixture.num_pdfs() == 1 && mixture.dimension() == kSpeakerCepstra,
             "the background model has the wrong size");
  return mixture;
}

}  // namespace

BackgroundModel BackgroundModel::Train(const std::vector<Audio>& speech) {
  constexpr int kGaussians = 64;
  const auto frames_of = [&](int n) { return SpeakerFrames(speech[n]); };
  return {FitMixture(Stacked(ParallelMap(Size(speech), frames_of)), kGaussians)};
}

std::string BackgroundModel::Bytes() const {
  ArchiveWriter out(kBackgroundKind, kFormatVersion);
  mixture.Write(out.Section("mixture"));
  return out.Bytes();
}

BackgroundModel BackgroundModel::FromBytes(std::string_view bytes, const std::string& file) {
  BinaryReader in = ArchiveReader(bytes, file, kBackgroundKind, kFormatVersion).Section("mixture");
  return {ReadBackground(in)};
}

std::optional<SpeakerModel> SpeakerModel::Learn(const BackgroundModel& anyone,
                                                const std::vector<Audio>& takes) {
  constexpr int kFolds = 4;
  std::vector<Matrix> frames;
  for (const Audio& take : takes) {
    if (Matrix own = SpeakerFrames(take); !own.empty()) frames.push_back(std::move(own));
  }
  if (Size(frames) < kFolds) return std::nullopt;
  const GmmSet& background = anyone.mixture;
  std::vector<float> ratios;
  for (int fold = 0; fold < kFolds; ++fold) {
    std::vector<Matrix> rest;
    for (int n = 0; n < Size(frames); ++n) {
      if (n % kFolds != fold) rest.push_back(frames[n]);
    }
    const Matrix means = AdaptedMeans(background, Stacked(rest));
    for (int n = fold; n < Size(frames); n += kFolds)
      ratios.push_back(LogLikelihoodRatio(background, means, frames[n]));
  }
  return SpeakerModel{background, AdaptedMeans(background, Stacked(frames)), Quantile(ratios, 0.5)};
}

Talker SpeakerModel::Identify(const Audio& speech) const {
  // Shares of the typical ratio, and margins that shrink with the root of the frames. On enrolment
  // takes of four corpora, at most one in fifty of a speaker's own fell under the first line.
  constexpr float kOtherShare = 0.2F, kOtherMargin = 5, kOwnShare = 0.6F, kOwnMargin = 2;
  const Matrix frames = SpeakerFrames(speech);
  if (frames.empty()) return Talker::kUnknown;
  const float ratio = LogLikelihoodRatio(background, means, frames);
  const float spread = 1 / std::sqrt(static_cast<float>(frames.rows()));
  if (ratio < kOtherShare * typical_ratio - kOtherMargin * spread) return Talker::kOther;
  return ratio > kOwnShare * typical_ratio + kOwnMargin * spread ? Talker::kSpeaker
                                                                 : Talker::kUnknown;
}

void SpeakerModel::Write(BinaryWriter& out) const {
  background.Write(out);
  out.Floats(means);
  out.Float(typical_ratio);
}

SpeakerModel SpeakerModel::Read(BinaryReader in) {
  SpeakerModel model{ReadBackground(in), {}};
  model.means = in.Floats(model.background.num_gaussians(), kSpeakerCepstra);
  model.typical_ratio = in.Float();
  in.Require(std::isfinite(model.typical_ratio), "the speaker's model is out of range");
  return model;
}

}  // namespace meant
