#include "meant/speaker/personal_system.h"

#include "meant/acoustic/gmm_scorer.h"
#include "meant/acoustic/network_scorer.h"
#include "meant/graph/composed_graph.h"

namespace meant {

PersonalSystem PersonalSystem::Unadapted(const Model& model) {
  return {{}, model.GmmsForTransforms().means, model.network, model.hmms.stay_probabilities, {}};
}

PersonalAcoustics::PersonalAcoustics(const Model& model, const PersonalSystem& system)
    : hmms_(model.hmms),
      transform_(system.transform),
      gmms_(model.GmmsForTransforms(), system.means) {
  hmms_.stay_probabilities = system.stay_probabilities;
  if (system.network) network_.emplace(*system.network);
}

BlendedScorer PersonalAcoustics::Scorer(const Matrix& features) const {
  const Matrix transformed = ApplyAffine(transform_, features);
  // Gaussians are about twice as sure of themselves as a network that is equally right.
  const float kGmmScale = 0.5F;
  const float kNetworkShare = 0.7F;
  const float network_share = network_ ? kNetworkShare : 0;
  BlendedScorer scorer;
  if (network_share < 1)
    scorer.Add(kGmmScale * (1 - network_share), std::make_unique<GmmScorer>(gmms_, transformed));
  if (network_share > 0)
    scorer.Add(network_share, std::make_unique<NetworkScorer>(*network_, transformed));
  return scorer;
}

DecoderPool IntegratedDecoders(const HmmSet& hmms, const std::optional<StaticGraph>& confusions,
                               float confusion_scale, const StaticGraph& word_graph) {
  if (!confusions) return {hmms, word_graph};
  return {hmms, [&c = *confusions, confusion_scale, &word_graph] {
            return std::make_shared<ComposedGraph>(c, confusion_scale, word_graph);
          }};
}

}  // namespace meant
