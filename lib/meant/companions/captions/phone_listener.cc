#include "meant/companions/captions/phone_listener.h"

#include <utility>

#include "meant/base/mapped_file.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/personal_system.h"

namespace meant {
namespace {

/// The paths of BuildPhoneLoop, less the phones that were never trained. The bigram is on ε-arcs,
/// so that each phone's HMM is searched once, not once for every phone before it.
StaticGraph BuildSharedLoop(const CaptionModel& model) {
  const int size = model.phones.size();
  // State p follows phone p, and state size + p leads into it.
  GraphBuilder graph(std::vector(2 * size, kInfiniteCost));
  for (Phone phone = kSilence; phone < size; ++phone) {
    if (model.priors[phone] == 0) continue;
    for (Phone before = kNoPhone; before < size; ++before)
      graph.AddArc(before, {kEpsilon, kEpsilon, model.phone_bigram(before, phone), size + phone});
    graph.AddArc(size + phone, {phone, phone, 0, phone});
    graph.SetFinal(phone, model.phone_bigram(phone, kNoPhone));
  }
  return model.chains.Expand(graph.Build());
}

class SemiContinuousListener final : public PhoneListener {
 public:
  explicit SemiContinuousListener(CaptionModel model)
      : model_(std::move(model)),
        packed_(model_.codebooks),
        loop_(BuildSharedLoop(model_)),
        decoders_(model_.hmms, loop_) {}

  const PhoneSet& phones() const override { return model_.phones; }
  const FrontEnd& front_end() const override { return model_.front_end; }
  std::vector<float> DefaultMean() const override { return model_.mean; }
  WordBreaks Breaks() const override { return model_.word_breaks; }

  std::vector<TimedPhone> Hear(const Matrix& cepstra) const override {
    // A loop tends to drop phones, so each earns a bonus.
    constexpr SearchOptions kSearch{{1 / 4.0F, -1}, /*beam=*/12};
    const Matrix features = model_.Features(cepstra);
    SemiContinuousScorer scorer(packed_, features);
    return model_.chains.Join(
        BestPath(decoders_.Decode(scorer, kSearch).lattice, kSearch.weights).phones);
  }

 private:
  CaptionModel model_;
  PackedCodebooks packed_;
  StaticGraph loop_;
  DecoderPool decoders_;
};

/// Unlike PhoneRecogniser, it keeps the phones' times, and expects typical speech: context counts
/// in full.
class GaussianListener final : public PhoneListener {
 public:
  explicit GaussianListener(Model model)
      : model_(std::move(model)),
        loop_(BuildPhoneLoop(model_.phone_bigram)),
        decoders_(model_.hmms, loop_) {
    if (model_.network) {
      unadapted_ = PersonalSystem::Unadapted(model_);
      blend_.emplace(model_, unadapted_);
    } else {
      gmms_ = PackedGmms(model_.gmms);
    }
  }

  const PhoneSet& phones() const override { return model_.phones; }
  const FrontEnd& front_end() const override { return model_.front_end; }
  std::vector<float> DefaultMean() const override { return {}; }
  WordBreaks Breaks() const override { return {model_.lexicon, model_.grammar}; }

  std::vector<TimedPhone> Hear(const Matrix& cepstra) const override {
    constexpr Weights kGmmWeights{1 / 7.0F, -0.7F};
    constexpr Weights kBlendWeights{1 / 3.5F, 0};
    const SearchOptions search{blend_ ? kBlendWeights : kGmmWeights, /*beam=*/12,
                               /*max_active=*/1200};
    const Matrix features = model_.front_end.Features(cepstra);
    const std::unique_ptr<FrameScorer> scorer =
        blend_ ? blend_->Scorer(features) : std::make_unique<GmmScorer>(gmms_, features);
    return BestPath(decoders_.Decode(*scorer, search, kFullContext).lattice, search.weights).phones;
  }

 private:
  Model model_;
  StaticGraph loop_;
  TwoPassDecoders decoders_;
  PackedGmms gmms_;
  PersonalSystem unadapted_;
  std::optional<PersonalAcoustics> blend_;
};

}  // namespace

std::unique_ptr<PhoneListener> MakeListener(CaptionModel model) {
  return std::make_unique<SemiContinuousListener>(std::move(model));
}

std::unique_ptr<PhoneListener> LoadListener(const std::string& path) {
  const MappedFile file(path);
  const std::string_view bytes = file.bytes();
  if (CaptionModel::IsKindOf(bytes)) return MakeListener(CaptionModel::FromBytes(bytes, path));
  return std::make_unique<GaussianListener>(Model::FromBytes(bytes, path));
}

}  // namespace meant
