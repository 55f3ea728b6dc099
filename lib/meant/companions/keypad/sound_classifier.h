// Tells a few isolated sounds apart, with one HMM for each (Mathias, 2002).
#pragma once

#include <string>
#include <vector>

#include "meant/companions/keypad/skip_hmm.h"
#include "meant/companions/keypad/sound_takes.h"
#include "meant/confusion/paper/counts.h"
#include "meant/gmm/gmm.h"

namespace meant {

/// Every subset of the sounds is tried, so they must be few.
constexpr int kMostSounds = 16;

/// UW, OW, IY, AE, AO, EY and AY.
std::vector<std::string> SevenVowels();

struct SoundClassifier {
  static constexpr int kFormatVersion = 1;

  FrontEnd front_end;
  std::vector<std::string> sounds;
  /// For each sound.
  std::vector<Transitions> transitions;
  /// kHmmStates pdfs for each sound in turn.
  GmmSet gmms;

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static SoundClassifier FromBytes(std::string_view bytes, const std::string& file);
};

/// A classifier made ready to score. Threads may share one.
class SoundScorer {
 public:
  /// `classifier` must outlive the scorer.
  explicit SoundScorer(const SoundClassifier& classifier)
      : classifier_(classifier), gmms_(classifier.gmms) {}

  /// -log p(take | sound) for each sound, less the least of them, for an average frame. The
  /// speaker's mean must be out of the cepstra.
  std::vector<float> Costs(const Matrix& cepstra) const;

 private:
  const SoundClassifier& classifier_;
  PackedGmms gmms_;
};

/// The Costs of each take.
std::vector<std::vector<float>> ScoreTakes(const SoundClassifier& classifier,
                                           const std::vector<SoundTake>& takes);

/// Counts each take as heard as the sound that costs least. `phones` has the takes' sounds as its
/// intended phones, and the classifier's as its heard ones.
ConfusionCounts CountSounds(const ConfusionPhones& phones, const std::vector<SoundTake>& takes,
                            const std::vector<std::vector<float>>& costs);

}  // namespace meant
