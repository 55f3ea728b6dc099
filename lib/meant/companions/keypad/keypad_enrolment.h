#pragma once

#include <optional>
#include <vector>

#include "meant/companions/keypad/keypad.h"

namespace meant {

struct KeypadOptions {
  /// Trained on typical speech. With none, a classifier is trained on the speaker's takes alone.
  std::optional<SoundClassifier> typical;
  /// Off, `typical` is used as it is.
  bool adapt = true;
  /// The share of each chosen sound's takes that must be told from the other chosen sounds.
  double reliability = 0.9;
  /// Off, the keys stay in alphabetical order as far as the lengths of their codes allow.
  bool place_keys = true;
};

/// Learns one speaker's sounds, counts their confusions in folds, chooses the reliable ones and
/// lays out keys for `words`, which come from KeypadWords. The takes are from `front_end`, which is
/// the typical classifier's if there is one. A sound with too few takes is reported and left out.
/// Throws InputError if no two sounds are told apart.
Keypad EnrolKeypad(std::vector<SoundTake> takes, const FrontEnd& front_end, NgramModel words,
                   const KeypadOptions& options, Reporter& reporter);

}  // namespace meant
