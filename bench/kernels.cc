// The arithmetic rates of Gaussian scoring and of the MLP, beside this core's peak.
#include <array>
#include <cstdio>

#include "bench/peak.h"
#include "bench/timing.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/hmm/acoustic/cached_scorer.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/acoustic/model.h"
#include "meant/hmm/acoustic/tdnn_scorer.h"

namespace meant::bench {
namespace {

double ScoreEveryGaussian(const PackedGmms& gmms, const Matrix& features) {
  CachedScorer scorer(std::make_unique<GmmScorer>(gmms, features));
  std::array<float, kBlockFrames> costs{};
  for (int block = 0; block * kBlockFrames < features.rows(); ++block) {
    for (int pdf = 0; pdf < scorer.num_pdfs(); ++pdf) scorer.ScoreBlock(block, pdf, costs.data());
  }
  return static_cast<double>(gmms.coefficients.size()) * features.rows();
}

double RunNetwork(const PackedTdnn& network, const Matrix& features) {
  double weights = 0;
  for (const Tdnn::Layer& layer : network.network().layers) {
    weights += static_cast<double>(layer.weights.size());
  }
  return weights * TdnnScorer(network, features).num_frames();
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
  const PackedTdnn network(*model.network);

  const double peak = PeakGigaflops();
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
