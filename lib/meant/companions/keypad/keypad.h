// One person's keypad, worked by the few sounds that they can make.
#pragma once

#include <string>
#include <vector>

#include "meant/companions/keypad/keypad_layout.h"
#include "meant/companions/keypad/sound_classifier.h"
#include "meant/confusion/paper/smoothing.h"

namespace meant {

/// Enough to type with. The format is in docs/formats.md.
struct Keypad {
  static constexpr int kFormatVersion = 1;

  SoundClassifier classifier;
  /// The speaker's cepstral mean.
  std::vector<float> mean;
  /// What each enrolled sound was heard as, by a classifier that had not learnt from that take.
  ConfusionCounts counts;
  /// Turns the classifier's costs into -log probabilities.
  float acoustic_scale = 1;
  /// The intended sounds that the layout's numbers stand for.
  std::vector<Phone> chosen;
  Layout layout;
  /// From KeypadWords.
  NgramModel words;

  /// The names of some of the layout's sounds.
  std::vector<std::string> Names(const std::vector<int>& sounds) const;
  /// Of all of them.
  std::vector<std::string> Names() const;
  /// P(heard | chosen sound), with no zero. A take may also be lost, or a noise be taken for one.
  ConfusionModel Confusions() const;

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static Keypad FromBytes(std::string_view bytes, const std::string& file);
};

/// -log p(take | chosen sound) for each of them, up to a constant, by the likeliest heard sound.
/// `costs` are a SoundScorer's.
std::vector<float> IntendedCosts(const ConfusionModel& confusions, const std::vector<float>& costs,
                                 float acoustic_scale);

}  // namespace meant
