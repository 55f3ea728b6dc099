#pragma once

#include <functional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/hmm/acoustic/gmm_stats.h"
#include "meant/hmm/train/workers.h"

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

/// A GMM system in training. Each method is one step of a Kaldi-style recipe, which sets the
/// workers a task and updates the model from the sum of their answers; train.cc puts the steps in
/// order.
class Trainer {
 public:
  /// Gives the recordings to the workers, and the lexicon of their words to `model`, which needs
  /// only its front end. Names and skips what cannot be used, and throws if that is everything.
  /// The last three must outlive the trainer.
  Trainer(const std::vector<Recording>& recordings, const Lexicon& lexicon, Algorithm algorithm,
          Workers& workers, Model& model, Reporter& reporter);

  double num_frames() const { return num_frames_; }

  /// Later steps see evenly spaced utterances with about this many frames, or all.
  void Use(double frames) { share_ = ShareFor(frames); }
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
  /// The phone loop's bigram, and the mistakes that the loop makes.
  void DescribePhoneLoop();

 private:
  float ShareFor(double frames) const;
  template <typename Total>
  Total Sum(const Task& task, Total zero);
  GmmStats Accumulate(Task::Kind kind, Task::Start start);
  void Update(const GmmStats& stats, int gaussians);
  /// One Gaussian of no meaning for each leaf of the tree.
  void Plant(ContextTree tree);
  void EstimateGenderMeans();

  Algorithm algorithm_;
  Workers& workers_;
  Model& model_;
  Reporter& reporter_;
  double num_frames_ = 0;
  float share_ = 1;
};

}  // namespace meant
