// The system behind `best`: acoustics adapted in every way that helps, searched with C in the
// graph.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "meant/hmm/hmm_recogniser.h"
#include "meant/hmm/hmm_take.h"

namespace meant {

struct PersonalSystem {
  /// fMLLR; empty for none.
  Matrix transform;
  /// Of the model's GmmsForTransforms.
  Matrix means;
  std::optional<Tdnn> network;
  std::vector<float> stay_probabilities;
  /// From BuildContextTransducer.
  std::optional<StaticGraph> confusions;
  /// How far triphone context counts; see PartContextScorer.
  float context_share = 0;
  /// Whether answers that were enrolled as they stand are also compared with their takes.
  bool uses_templates = false;

  /// The model as it is, with no speaker's parts.
  static PersonalSystem Unadapted(const Model& model);

  /// All but `uses_templates`.
  void Write(BinaryWriter& out) const;
  static PersonalSystem Read(BinaryReader in, const Model& model);
};

/// A PersonalSystem laid out for scoring. Threads may share one.
class PersonalAcoustics {
 public:
  /// `system` must outlive it.
  PersonalAcoustics(const Model& model, const PersonalSystem& system);

  const HmmSet& hmms() const { return hmms_; }
  const PackedGmms& gmms() const { return gmms_; }
  /// Takes features with no transform. It scores two frames as one, and remembers its scores.
  std::unique_ptr<FrameScorer> Scorer(const Matrix& features) const;

 private:
  HmmSet hmms_;
  const Matrix& transform_;
  PackedGmms gmms_;
  std::optional<PackedTdnn> network_;
};

/// What the folds start from.
Tuning DefaultPersonalTuning(const Lexicon& lexicon);

/// `system` must outlive it. `takes` are its templates, if it uses any.
std::shared_ptr<const Recogniser> MakePersonalRecogniser(std::shared_ptr<const SearchSpace> space,
                                                         const PersonalSystem& system,
                                                         const std::vector<const HmmTake*>& takes,
                                                         const Tuning& tuning);

}  // namespace meant
