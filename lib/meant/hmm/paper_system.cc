#include "meant/hmm/paper_system.h"

#include "meant/confusion/corrector.h"
#include "meant/confusion/paper/transducer.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

class PlainRecogniser final : public HmmRecogniser {
 public:
  PlainRecogniser(std::shared_ptr<const SearchSpace> space, const Matrix& means,
                  const Tuning& tuning)
      : HmmRecogniser(std::move(space), tuning), gmms_(space_->model.gmms, means) {}

 private:
  Found Search(const Matrix& cepstra, const Request& request) const override {
    return SearchWords(CachedGmmScorer(gmms_, space_->Features(cepstra)), request);
  }

  PackedGmms gmms_;
};

class CorrectingRecogniser final : public HmmRecogniser {
 public:
  CorrectingRecogniser(std::shared_ptr<const SearchSpace> space, const PaperSystem& system,
                       const StaticGraph& confusions, const Tuning& tuning)
      : HmmRecogniser(std::move(space), tuning),
        gmms_(space_->model.gmms,
              system.options.phone_decoding.adapted ? system.mllr.means : space_->model.gmms.means),
        phones_(space_->model, system.options.phone_decoding),
        corrector_(confusions, space_->PlainGraph()) {}

 private:
  Found Search(const Matrix& cepstra, const Request& request) const override {
    auto scorer = CachedGmmScorer(gmms_, space_->Features(cepstra));
    Heard heard = phones_.Hear(*scorer, &space_->decoders);
    const CorrectionOptions options = ForCorrector(tuning_);
    const std::vector<Correction> found =
        request.count > 1 ? corrector_.Alternatives(heard.lattice, options, request.count)
                          : std::vector{corrector_.Correct(heard.lattice, options)};
    return {Spelt(found, space_->lexicon), std::move(heard.phones), std::move(scorer)};
  }

  PackedGmms gmms_;
  PhoneRecogniser phones_;
  Corrector corrector_;
};

}  // namespace

SmoothingOptions PaperOptions::Smoothing(double lambda) const {
  SmoothingOptions smoothing;
  smoothing.base_smoothing = base_smoothing;
  smoothing.multi_phone_events = multi_phone_events;
  smoothing.si_weight = lambda;
  return smoothing;
}

void PaperSystem::Write(BinaryWriter& out) const {
  for (const bool flag : {options.phone_decoding.from_words, options.phone_decoding.adapted,
                          options.phone_decoding.lattice, options.similarity_alignment,
                          options.multi_phone_events, options.base_smoothing}) {
    out.Flag(flag);
  }
  out.Float(options.si_weight.value_or(0));
  out.Floats(mllr.means);
  out.Int(mllr.num_transforms);
  out.Int(static_cast<int>(mllr.form));
  counts.Write(out);
  wfst.Write(out);
  metamodels.Write(out);
}

PaperSystem PaperSystem::Read(BinaryReader in, const Model& model) {
  const int num_phones = model.phones.size();
  PaperSystem system{
      {{in.Flag(), in.Flag(), in.Flag()}, in.Flag(), in.Flag(), in.Flag(), in.Float()},
      {in.Floats(model.gmms.num_gaussians(), model.gmms.dimension()), in.Int(0, INT32_MAX),
       static_cast<TransformForm>(in.Int(0, static_cast<int>(TransformForm::kFull)))},
      ReadCounts(in, model.phones),
      StaticGraph::Read(in, num_phones, num_phones),
      StaticGraph::Read(in, num_phones, num_phones)};
  return system;
}

ConfusionCounts ReadCounts(BinaryReader& in, const PhoneSet& phones) {
  ConfusionCounts counts = ConfusionCounts::Read(in);
  in.Require(counts.phones.intended == phones && counts.phones.heard == phones,
             "the confusions do not fit the model");
  return counts;
}

MllrResult AdaptByMllr(const Model& model, const RegressionTree& tree, const AlignedTakes& data,
                       const std::vector<int>& takes) {
  const HmmSet& hmms = model.hmms;
  GmmSet gmms = model.gmms;
  const auto collect = [&](bool realign) {
    const PackedGmms packed(gmms);
    GmmStats stats(gmms);
    for (const int index : takes) {
      const AlignedTake& take = data.takes[index];
      std::optional<ForcedAlignment> again;
      if (realign) {
        GmmScorer scorer(packed, take.features);
        again = Align(hmms, take.transcript, scorer);
      }
      stats.Add(packed, Occupancies(again ? again->states : take.alignment, hmms), take.features);
    }
    return stats;
  };
  gmms.means = EstimateGlobalMllr(gmms, collect(false)).means;
  return EstimateClassMllr(gmms, collect(true), tree);
}

StaticGraph BuildWfst(const ConfusionCounts& counts, const Model& model,
                      const PaperOptions& options, double lambda) {
  SmoothingOptions smoothing = options.Smoothing(lambda);
  const auto& [from_words, adapted, lattice] = options.phone_decoding;
  if (lattice && !from_words) smoothing.identity_share = 0.5;
  return BuildConfusionTransducer(Smooth(counts, model.si_confusions, smoothing));
}

StaticGraph BuildMetamodels(const std::vector<PhonePair>& pairs, const Model& model,
                            const PaperOptions& options, double lambda) {
  return BuildConfusionTransducer(TrainMetamodels(pairs, ConfusionPhones(model.phones),
                                                  model.si_confusions,
                                                  {options.Counting(), options.Smoothing(lambda)}));
}

std::shared_ptr<const Recogniser> MakePlainRecogniser(std::shared_ptr<const SearchSpace> space,
                                                      const Matrix& means, const Tuning& tuning) {
  return std::make_shared<PlainRecogniser>(std::move(space), means, tuning);
}

std::shared_ptr<const Recogniser> MakeCorrectingRecogniser(std::shared_ptr<const SearchSpace> space,
                                                           const PaperSystem& system,
                                                           const StaticGraph& confusions,
                                                           const Tuning& tuning) {
  return std::make_shared<CorrectingRecogniser>(std::move(space), system, confusions, tuning);
}

}  // namespace meant
