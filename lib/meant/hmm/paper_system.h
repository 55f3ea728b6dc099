// The four methods of Caballero Morales and Cox: base, mllr, metamodel and wfst.
#pragma once

#include <optional>
#include <vector>

#include "meant/confusion/paper/smoothing.h"
#include "meant/hmm/adapt/mllr.h"
#include "meant/hmm/aligned_takes.h"
#include "meant/hmm/phone_recogniser.h"

namespace meant {

struct PaperOptions {
  PhoneDecodeOptions phone_decoding;
  bool similarity_alignment = true;
  bool multi_phone_events = true;
  bool base_smoothing = true;
  /// λ. If not given, the folds choose it.
  std::optional<float> si_weight;

  CountingOptions Counting() const { return {similarity_alignment, multi_phone_events}; }
  SmoothingOptions Smoothing(double lambda) const;
};

/// All that those methods know of a speaker.
struct PaperSystem {
  /// `si_weight` is always set.
  PaperOptions options;
  MllrResult mllr;
  ConfusionCounts counts;
  StaticGraph wfst;
  StaticGraph metamodels;

  void Write(BinaryWriter& out) const;
  static PaperSystem Read(BinaryReader in, const Model& model);
};

/// Throws unless they are counts of these phones.
ConfusionCounts ReadCounts(BinaryReader& in, const PhoneSet& phones);

/// The paper's two passes: a global transform, then the tree's, from alignments by the first.
MllrResult AdaptByMllr(const Model& model, const RegressionTree& tree, const AlignedTakes& data,
                       const std::vector<int>& takes);

/// C for `wfst`, and for `metamodel`.
StaticGraph BuildWfst(const ConfusionCounts& counts, const Model& model,
                      const PaperOptions& options, double lambda);
StaticGraph BuildMetamodels(const std::vector<PhonePair>& pairs, const Model& model,
                            const PaperOptions& options, double lambda);

/// `base` with the model's own means, and `mllr` with adapted ones.
std::shared_ptr<const Recogniser> MakePlainRecogniser(std::shared_ptr<const SearchSpace> space,
                                                      const Matrix& means, const Tuning& tuning);
/// `metamodel` or `wfst`, by its C: it hears phones, then corrects them.
std::shared_ptr<const Recogniser> MakeCorrectingRecogniser(std::shared_ptr<const SearchSpace> space,
                                                           const PaperSystem& system,
                                                           const StaticGraph& confusions,
                                                           const Tuning& tuning);

}  // namespace meant
