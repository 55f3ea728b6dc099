#include "meant/hmm/personal_system.h"

#include "meant/graph/word_position.h"
#include "meant/hmm/acoustic/blended_scorer.h"
#include "meant/hmm/acoustic/cached_scorer.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/acoustic/tdnn_scorer.h"

namespace meant {
namespace {

static_assert(Tdnn::kFramesPerStep == 2);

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
  if (network_) blend->Add(kNetworkShare, std::make_unique<TdnnScorer>(*network_, transformed));
  return std::make_unique<CachedScorer>(std::move(blend), features.rows());
}

void PersonalSystem::Write(BinaryWriter& out) const {
  out.Flag(!transform.empty());
  if (!transform.empty()) out.Floats(transform);
  out.Floats(means);
  out.Array(stay_probabilities);
  out.Float(context_share);
  out.Flag(network.has_value());
  if (network) network->Write(out);
  out.Flag(confusions.has_value());
  if (confusions) confusions->Write(out);
}

PersonalSystem PersonalSystem::Read(BinaryReader in, const Model& model) {
  const int dim = model.front_end.dimension();
  PersonalSystem system;
  if (in.Flag()) system.transform = in.Floats(dim, dim + 1);
  system.means = in.Floats(model.GmmsForTransforms().num_gaussians(), dim);
  system.stay_probabilities = ReadStayProbabilities(in);
  in.Require(Size(system.stay_probabilities) == model.hmms.num_pdfs(),
             "the durations do not fit the model");
  system.context_share = in.Float();
  in.Require(0 <= system.context_share && system.context_share <= 1, "a share is out of range");
  if (in.Flag()) system.network = Tdnn::Read(in, dim, model.hmms.num_pdfs());
  if (in.Flag()) {
    system.confusions =
        StaticGraph::Read(in, model.phones.size(), kNumWordPositions * model.phones.size());
  }
  return system;
}

}  // namespace meant
