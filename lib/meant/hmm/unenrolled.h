// Recognition with no profile: a speaker's recordings adapt the model to each other.
#pragma once

#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/hmm_recogniser.h"

namespace meant {

class UnenrolledRecogniser final : public HmmRecogniser {
 public:
  /// A few minutes settle a transform.
  static constexpr int kEnoughFrames = 20'000;

  /// With `adapt`, and a model that was trained for it, a first pass gives an fMLLR transform for a
  /// second. Otherwise the speaker-independent Gaussians alone are used.
  UnenrolledRecogniser(Model model, Lexicon lexicon, StaticGraph word_graph, bool adapt);

  /// For sentences as they come: each is normalised by those so far, itself included, and
  /// transformed by what was learnt from those before it.
  std::shared_ptr<const Recogniser> Adapted(const Speech& speech) const override;
  /// For recordings that are all at hand. `mean` is of them all, and `cepstra` are enough of them.
  std::shared_ptr<const Recogniser> ForSpeaker(const SpeechMean& mean,
                                               std::vector<Matrix> cepstra) const;

 private:
  struct Parts;
  explicit UnenrolledRecogniser(const std::shared_ptr<const Parts>& parts);

  Found Search(const Matrix& cepstra, const Request& request) const override;
  void Learn(std::vector<Matrix> cepstra);

  std::shared_ptr<const Parts> parts_;
  SpeechMean mean_;
  bool has_heard_all_ = false;
  const PackedGmms* gender_ = nullptr;
  Fmllr fmllr_;
};

}  // namespace meant
