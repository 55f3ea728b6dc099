#include "meant/hmm/train/reestimation.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>

#include "meant/base/random.h"

namespace meant {
namespace {

struct Gaussian {
  double weight;
  std::vector<float> mean;
  std::vector<float> variance;
};
using Mixture = std::vector<Gaussian>;

Gaussian Existing(const GmmSet& gmms, int g) {
  const int dim = gmms.dimension();
  return {gmms.weights[g],
          {gmms.means.Row(g), gmms.means.Row(g) + dim},
          {gmms.variances.Row(g), gmms.variances.Row(g) + dim}};
}

/// One Gaussian for the frames of those from `first` up to `last`; its weight is their number.
Gaussian Fit(const GmmStats& stats, int first, int last, const std::vector<float>& floors) {
  Gaussian gaussian{0, floors, floors};
  for (int g = first; g < last; ++g) gaussian.weight += stats.frames[g];
  for (int i = 0; i < Size(floors); ++i) {
    double sum = 0;
    double square = 0;
    for (int g = first; g < last; ++g) {
      sum += stats.sums(g, i);
      square += stats.squares(g, i);
    }
    const double mean = sum / gaussian.weight;
    gaussian.mean[i] = static_cast<float>(mean);
    gaussian.variance[i] =
        std::max(floors[i], static_cast<float>(square / gaussian.weight - mean * mean));
  }
  return gaussian;
}

GmmSet Gather(const std::vector<Mixture>& mixtures) {
  GmmSet gmms;
  for (const Mixture& mixture : mixtures) gmms.firsts.push_back(gmms.firsts.back() + Size(mixture));
  gmms.means = gmms.variances = Matrix(gmms.firsts.back(), Size(mixtures[0][0].mean));
  for (const Mixture& mixture : mixtures) {
    double total = 0;
    for (const Gaussian& gaussian : mixture) total += gaussian.weight;
    for (const auto& [weight, mean, variance] : mixture) {
      std::copy(mean.begin(), mean.end(), gmms.means.Row(Size(gmms.weights)));
      std::copy(variance.begin(), variance.end(), gmms.variances.Row(Size(gmms.weights)));
      gmms.weights.push_back(static_cast<float>(weight / total));
    }
  }
  return gmms;
}

void SplitHeaviest(Mixture& mixture, Random& random) {
  constexpr float kStep = 0.2F;  // In standard deviations.
  Gaussian& heaviest = *std::max_element(mixture.begin(), mixture.end(),
                                         [](auto& a, auto& b) { return a.weight < b.weight; });
  heaviest.weight /= 2;
  Gaussian twin = heaviest;
  for (int i = 0; i < Size(twin.mean); ++i) {
    const float step = (random.Below(2) == 0 ? kStep : -kStep) * std::sqrt(twin.variance[i]);
    heaviest.mean[i] += step;
    twin.mean[i] -= step;
  }
  mixture.push_back(std::move(twin));
}

}  // namespace

GmmSet UnitGaussians(int num_pdfs, int dim) {
  const Gaussian unit{1, std::vector<float>(dim, 0), std::vector<float>(dim, 1)};
  return Gather(std::vector<Mixture>(num_pdfs, {unit}));
}

GmmSet Reestimate(const GmmSet& gmms, const GmmStats& stats, const ReestimationOptions& options) {
  constexpr float kLeastVariance = 1e-4F;
  const Gaussian overall =
      Fit(stats, 0, gmms.num_gaussians(), std::vector<float>(gmms.dimension(), kLeastVariance));
  std::vector<float> floors = overall.variance;
  for (float& floor : floors) floor *= static_cast<float>(options.variance_floor);

  std::vector<Mixture> mixtures(gmms.num_pdfs());
  for (int pdf = 0; pdf < gmms.num_pdfs(); ++pdf) {
    for (int g = gmms.firsts[pdf]; g < gmms.firsts[pdf + 1]; ++g) {
      if (stats.frames[g] >= options.least_frames) {
        mixtures[pdf].push_back(Fit(stats, g, g + 1, floors));
      }
    }
    if (!mixtures[pdf].empty()) continue;
    const Gaussian few = Fit(stats, gmms.firsts[pdf], gmms.firsts[pdf + 1], floors);
    mixtures[pdf].push_back({1, few.weight > 0 ? few.mean : overall.mean, overall.variance});
  }
  return Gather(mixtures);
}

std::vector<double> FramesOfPdfs(const GmmSet& gmms, const GmmStats& stats) {
  std::vector<double> frames(gmms.num_pdfs());
  for (int pdf = 0; pdf < gmms.num_pdfs(); ++pdf) {
    frames[pdf] = std::accumulate(stats.frames.begin() + gmms.firsts[pdf],
                                  stats.frames.begin() + gmms.firsts[pdf + 1], 0.0);
  }
  return frames;
}

std::vector<float> ReestimateStays(const std::vector<double>& frames_of_pdfs,
                                   const GmmStats& stats) {
  // One made-up visit of three frames keeps a rare state's estimate sane.
  std::vector<float> stays(frames_of_pdfs.size());
  for (int pdf = 0; pdf < Size(stays); ++pdf) {
    const double leave = (stats.visits[pdf] + 1) / (frames_of_pdfs[pdf] + 3);
    stays[pdf] = static_cast<float>(std::clamp(1 - leave, 0.05, 0.99));
  }
  return stays;
}

GmmSet SplitMixtures(const GmmSet& gmms, const std::vector<double>& frames_of_pdfs, int target,
                     const ReestimationOptions& options) {
  std::vector<Mixture> mixtures(gmms.num_pdfs());
  std::priority_queue<std::pair<double, int>> claims;
  const auto claim = [&](int pdf) {
    const int size = Size(mixtures[pdf]);
    if (frames_of_pdfs[pdf] < (size + 1) * options.least_frames_after_split) return;
    claims.emplace(std::pow(frames_of_pdfs[pdf], options.allocation_power) / size, pdf);
  };
  for (int pdf = 0; pdf < gmms.num_pdfs(); ++pdf) {
    for (int g = gmms.firsts[pdf]; g < gmms.firsts[pdf + 1]; ++g) {
      mixtures[pdf].push_back(Existing(gmms, g));
    }
    claim(pdf);
  }
  Random random(target);
  for (int total = gmms.num_gaussians(); total < target && !claims.empty(); ++total) {
    const int pdf = claims.top().second;
    claims.pop();
    SplitHeaviest(mixtures[pdf], random);
    claim(pdf);
  }
  return Gather(mixtures);
}

}  // namespace meant
