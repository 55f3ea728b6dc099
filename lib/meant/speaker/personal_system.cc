#include "meant/speaker/personal_system.h"

#include "meant/acoustic/blended_scorer.h"
#include "meant/acoustic/gmm_scorer.h"
#include "meant/acoustic/network_scorer.h"
#include "meant/graph/composed_graph.h"

namespace meant {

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
  constexpr float kNetworkShare = 0.4F;
  auto scorer = std::make_unique<BlendedScorer>();
  scorer->Add(kGmmScale * (network_ ? 1 - kNetworkShare : 1),
              std::make_unique<GmmScorer>(gmms_, transformed));
  if (network_) scorer->Add(kNetworkShare, std::make_unique<NetworkScorer>(*network_, transformed));
  return scorer;
}

TwoPassDecoders IntegratedDecoders(const HmmSet& hmms, const std::optional<StaticGraph>& confusions,
                                   float confusion_scale, const StaticGraph& word_graph) {
  if (!confusions) return {hmms, word_graph};
  return {hmms, [&c = *confusions, confusion_scale, &word_graph] {
            return std::make_shared<ComposedGraph>(c, confusion_scale, word_graph);
          }};
}

}  // namespace meant
