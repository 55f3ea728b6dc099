#include "meant/speaker/personal_system.h"

#include "meant/acoustic/blended_scorer.h"
#include "meant/acoustic/cached_scorer.h"
#include "meant/acoustic/gmm_scorer.h"
#include "meant/acoustic/network_scorer.h"
#include "meant/graph/composed_graph.h"

namespace meant {
namespace {

static_assert(Network::kFramesPerStep == 2);

Matrix MeansOfPairs(const Matrix& frames) {
  Matrix means((frames.rows() + 1) / 2, frames.cols());
  for (int t = 0; t < means.rows(); ++t) {
    const float* first = frames.Row(2 * t);
    const float* second = frames.Row(std::min(2 * t + 1, frames.rows() - 1));
    for (int i = 0; i < means.cols(); ++i) means(t, i) = (first[i] + second[i]) / 2;
  }
  return means;
}

}  // namespace

PersonalSystem PersonalSystem::Unadapted(const Model& model) {
  return {{}, model.GmmsForTransforms().means, model.network, model.hmms.stay_probabilities, {}};
}

PersonalAcoustics::PersonalAcoustics(const Model& model, const PersonalSystem& system)
    : hmms_{model.hmms.num_phones, model.hmms.tree, system.stay_probabilities},
      transform_(system.transform),
      gmms_(model.GmmsForTransforms(), system.means) {
  if (system.network) network_.emplace(*system.network);
}

std::unique_ptr<FrameScorer> PersonalAcoustics::Scorer(const Matrix& features) const {
  const Matrix transformed = ApplyAffine(transform_, features);
  // Gaussians are about twice as sure of themselves as a network that is equally right.
  constexpr float kGmmScale = 0.5F;
  constexpr float kNetworkShare = 0.35F;
  auto blend = std::make_unique<BlendedScorer>();
  blend->Add(kGmmScale * (network_ ? 1 - kNetworkShare : 1),
             std::make_unique<GmmScorer>(gmms_, MeansOfPairs(transformed)));
  if (network_) blend->Add(kNetworkShare, std::make_unique<NetworkScorer>(*network_, transformed));
  return std::make_unique<CachedScorer>(std::move(blend), features.rows());
}

SearchOptions PersonalSearch(const Weights& weights, bool with_lattice) {
  constexpr float kAcousticBeam = 155;
  const float beam = kAcousticBeam * weights.acoustic_scale;
  return {weights, beam, /*max_active=*/2000, /*lattice_beam=*/with_lattice ? beam / 2 : 0,
          /*boundary_step=*/3};
}

TwoPassDecoders IntegratedDecoders(const HmmSet& hmms, const std::optional<StaticGraph>& confusions,
                                   float confusion_scale, const StaticGraph& word_graph) {
  if (!confusions) return {hmms, word_graph};
  return {hmms,
          [&c = *confusions, confusion_scale, &word_graph] {
            return std::make_shared<ComposedGraph>(c, confusion_scale, word_graph);
          },
          word_graph.num_arcs()};
}

}  // namespace meant
