// The arithmetic rates of Gaussian scoring and of the MLP, beside this core's peak.
#include <algorithm>
#include <array>
#include <cstdio>
#include <functional>

#include "bench/timing.h"
#include "meant/acoustic/cached_scorer.h"
#include "meant/acoustic/gmm_scorer.h"
#include "meant/acoustic/model.h"
#include "meant/acoustic/network_scorer.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/random.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace meant::bench::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Independent chains of multiply-adds that never leave the registers. Returns how many it did.
double Spin(float* seed) {
  constexpr int kChains = 12;
  constexpr int kRounds = 10'000'000;
  const hn::ScalableTag<float> d;
  const auto factor = hn::Set(d, *seed);
  std::array<decltype(hn::Zero(d)), kChains> sums;
  for (int i = 0; i < kChains; ++i) sums[i] = hn::Set(d, *seed + static_cast<float>(i));
  for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
    for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
#pragma GCC unroll 12
  for (const auto& sum : sums) *seed += hn::GetLane(sum);
  return static_cast<double>(hn::Lanes(d)) * kChains * kRounds;
}

}  // namespace meant::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant::bench {
namespace {

HWY_EXPORT(Spin);

/// `work` returns its number of multiply-adds. The best of several runs is the least disturbed.
double Gigaflops(const std::function<double()>& work) {
  constexpr int kRuns = 15;
  double best = 0;
  for (int run = 0; run < kRuns; ++run) {
    double operations = 0;
    const double seconds = CpuSeconds([&] { operations = 2 * work(); });
    best = std::max(best, operations / seconds / 1e9);
  }
  return best;
}

double ScoreEveryGaussian(const PackedGmms& gmms, const Matrix& features) {
  CachedScorer scorer(std::make_unique<GmmScorer>(gmms, features));
  std::array<float, kBlockFrames> costs{};
  for (int block = 0; block * kBlockFrames < features.rows(); ++block) {
    for (int pdf = 0; pdf < scorer.num_pdfs(); ++pdf) scorer.ScoreBlock(block, pdf, costs.data());
  }
  return static_cast<double>(gmms.coefficients.size()) * features.rows();
}

double RunNetwork(const PackedNetwork& network, const Matrix& features) {
  double weights = 0;
  for (const Network::Layer& layer : network.network().layers) {
    weights += static_cast<double>(layer.weights.size());
  }
  return weights * NetworkScorer(network, features).num_frames();
}

void Run(const std::string& path) {
  SetJobs(1);
  const Model model = Model::Load(path);
  if (!model.network) throw InputError(path, "has no network");
  constexpr int kSentenceFrames = 384;
  Matrix features(kSentenceFrames, model.front_end.dimension());
  Random random(1);
  for (float& value : Span<float>(features)) value = random.Normal();
  const PackedGmms gmms(model.GmmsForTransforms());
  const PackedNetwork network(*model.network);

  const double peak = Gigaflops([&] {
    float seed = random.Uniform(0.4F, 0.6F);
    return HWY_DYNAMIC_DISPATCH(Spin)(&seed);
  });
  const auto row = [&](const char* work, double ours) {
    std::printf("%s, GFLOP/s, beside the FMA peak\t%.1f\t%.1f\t%.2f\tat least 0.6\n", work, ours,
                peak, ours / peak);
  };
  row("Gaussian scoring", Gigaflops([&] { return ScoreEveryGaussian(gmms, features); }));
  row("The MLP", Gigaflops([&] { return RunNetwork(network, features); }));
}

}  // namespace
}  // namespace meant::bench

int main(int argc, char** argv) {
  return meant::bench::Main(argc, 1, "bench-kernels MODEL", [&] { meant::bench::Run(argv[1]); });
}
#endif
