#pragma once

#include <functional>
#include <string>
#include <vector>

#include "meant/acoustic/gmm_stats.h"
#include "meant/acoustic/model.h"
#include "meant/train/training_set.h"

namespace meant {

enum class Algorithm { kViterbi, kBaumWelch };

/// A run of passes over the data, during the first two thirds of which the mixtures grow.
struct Schedule {
  std::string name;
  int passes;
  int gaussians;
  /// Whether a pass of Viterbi training aligns afresh, or reuses the last alignment. Baum-Welch
  /// keeps nothing that it could reuse, so it searches in every pass.
  std::function<bool(int pass)> searches;
  /// Called after each pass, if set.
  std::function<void(int pass)> after_pass;
};

/// A GMM system in training, with the alignments and speakers' transforms that go with it.
/// Each method is one step of a Kaldi-style recipe; train.cc puts them in order.
class Trainer {
 public:
  /// Trains `model`, which needs only its phones and front end. All must outlive the trainer.
  Trainer(const TrainingSet& set, Model& model, Algorithm algorithm, Reporter& reporter);

  /// Later steps see these utterances only.
  void Use(std::vector<int> utterances) { in_use_ = std::move(utterances); }
  /// Monophones of one Gaussian, from frames spread evenly over each transcript.
  void StartFlat();
  void Run(const Schedule& schedule);
  void Realign();
  /// Tied triphones of one Gaussian, from the alignments.
  void TieStates(int num_leaves);
  /// Changes the features. The states must be tied anew afterwards.
  void EstimateLda(int window, int dim);
  void UpdateMllt();
  /// From here on the model is trained on each speaker's transformed features.
  void UpdateSpeakerTransforms();
  /// Ends speaker-adaptive training, and derives the Gaussians for untransformed features: for all
  /// speakers, and for each gender.
  void SeparateAdaptiveGmms();

  /// Empty for an utterance that could not be aligned.
  const std::vector<Alignment>& alignments() const { return alignments_; }

 private:
  Matrix PlainFeatures(int utterance) const;
  Matrix Features(int utterance) const;
  std::vector<Occupancy> SpeechOccupancies(int utterance) const;
  void Realign(int utterance, const PackedGmms& gmms, const Matrix& features);
  GmmStats Accumulate(bool searches);
  /// Of features with no transform, though `scoring` may see them with it.
  GmmStats AccumulatePlain(const std::vector<int>& utterances, const GmmSet& scoring,
                           bool scores_transformed) const;
  void Update(const GmmStats& stats, int gaussians);
  void StartFromAlignments();

  const TrainingSet& set_;
  Model& model_;
  Algorithm algorithm_;
  Reporter& reporter_;
  std::vector<int> in_use_;
  std::vector<Alignment> alignments_;
  std::vector<Matrix> speaker_transforms_;
};

}  // namespace meant
