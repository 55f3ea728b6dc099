#include "meant/vad/channels.h"

#include <algorithm>
#include <numeric>

#include "meant/audio/perturbation.h"
#include "meant/base/multiply.h"
#include "meant/base/parallel.h"
#include "meant/gmm/mixture.h"

namespace meant {
namespace {

std::vector<Perturbation> ChannelsToExpect() {
  std::vector<Perturbation> all(1);
  const auto band = [&](float low_hz, float high_hz, int steepness, float tilt_db) {
    Perturbation& added = all.emplace_back();
    std::tie(added.low_hz, added.high_hz, added.steepness, added.tilt_db) =
        std::tie(low_hz, high_hz, steepness, tilt_db);
  };
  band(200, 3700, 4, 0);
  band(330, 3300, 6, 0);
  band(0, 3800, 8, 0);
  band(250, 0, 1, 4);
  band(550, 0, 1, 8);
  band(0, 2200, 1, -8);
  for (const float decibels : {8.0F, 16.0F, 26.0F}) all.emplace_back().overload_db = decibels;
  for (const float seconds : {0.3F, 0.7F}) {
    all.emplace_back().reverberation_seconds = seconds;
    all.back().echo_level = 3.5F * seconds;
  }
  for (const float colour : {0.5F, 0.95F}) {
    all.emplace_back().noise_colour = colour;
    all.back().noise_level = colour / 4;
  }
  return all;
}

Matrix Residuals(Matrix frames, const Matrix& shares, const GmmSet& mixture) {
  const Matrix expected = Multiply(shares, mixture.means);
  for (std::size_t i = 0; i < frames.size(); ++i) frames.data()[i] -= expected.data()[i];
  return frames;
}

/// How well some cepstra fit a channel, after the one shift of them all that helps most.
struct ChannelFit {
  ChannelFit(const GmmSet& mixture, Matrix cepstra) : shift(cepstra.cols()) {
    // A short stretch lies to one side for what was said in it, and not for its channel.
    constexpr float kPriorFrames = 150;
    const PackedGmms packed(mixture);
    ShareOut(packed, cepstra, shares);
    const Matrix residuals = Residuals(cepstra, shares, mixture);
    for (int t = 0; t < cepstra.rows(); ++t) {
      for (int i = 1; i < cepstra.cols(); ++i)
        shift[i] += residuals(t, i) / (static_cast<float>(cepstra.rows()) + kPriorFrames);
    }
    SubtractMean(shift, cepstra);
    const std::vector<float> densities = ShareOut(packed, cepstra, shares);
    density = std::reduce(densities.begin(), densities.end());
  }

  std::vector<float> shift;
  Matrix shares;
  float density;
};

}  // namespace

Channels Channels::Learn(const std::vector<Audio>& speech, const FrontEnd& front_end) {
  constexpr int kFramesPerGaussian = 40, kMostGaussians = 48;
  const std::vector<Perturbation> channels = ChannelsToExpect();
  const std::vector<Matrix> heard = ParallelMap(Size(channels), [&](int n) {
    Random random(n);
    return Stacked(MapEach(speech, [&](Audio audio) {
      // Room for an echo.
      audio.samples.resize(audio.samples.size() + audio.sample_rate / 6);
      return front_end.Cepstra(channels[n].Apply(std::move(audio), random));
    }));
  });
  const int gaussians = std::min(heard[0].rows() / kFramesPerGaussian, kMostGaussians);
  if (gaussians < 4) return {front_end, {}};
  Matrix shares;
  ShareOut(PackedGmms(FitMixture(heard[0], gaussians)), heard[0], shares);
  return {front_end,
          MapEach(heard, [&](const Matrix& frames) { return MixtureOf(frames, shares); })};
}

bool Channels::Restore(Matrix& cepstra) const {
  // What another channel must gain, in nats: for each frame, in all, and for each frame to be far.
  constexpr float kLeastGain = 1, kLeastTotal = 15, kFarGain = 2.5F;
  if (mixtures.empty() || cepstra.empty()) return false;
  const std::vector<ChannelFit> fits =
      MapEach(mixtures, [&](const GmmSet& each) { return ChannelFit(each, cepstra); });
  const int best = ArgMax(MapEach(fits, [](const ChannelFit& fit) { return fit.density; }));
  const float gain =
      (fits[best].density - fits[0].density - kLeastTotal) / static_cast<float>(cepstra.rows());
  if (gain < kLeastGain) return false;

  const ChannelFit& fit = fits[best];
  SubtractMean(fit.shift, cepstra);
  cepstra = Residuals(std::move(cepstra), fit.shares, mixtures[best]);
  cepstra += Multiply(fit.shares, mixtures[0].means);
  return gain > kFarGain;
}

void Channels::Write(BinaryWriter& out) const {
  out.Int(Size(mixtures));
  for (const GmmSet& mixture : mixtures) mixture.Write(out);
}

Channels Channels::Read(BinaryReader& in, const FrontEnd& front_end) {
  Channels channels{front_end, {}};
  for (int left = in.Count(); left > 0; --left) {
    const GmmSet& read = channels.mixtures.emplace_back(GmmSet::Read(in));
    in.Require(read.num_pdfs() == 1 && read.dimension() == front_end.num_cepstra() &&
                   read.num_gaussians() == channels.mixtures[0].num_gaussians(),
               "a channel does not fit the model");
  }
  return channels;
}

}  // namespace meant
