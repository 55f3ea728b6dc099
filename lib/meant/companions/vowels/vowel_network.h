// Tells isolated vowels apart with a perceptron of one hidden layer (Gavat and Dumitru).
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "meant/companions/keypad/sound_takes.h"
#include "meant/nnet/tdnn.h"

namespace meant {

/// It needs no speaker's mean, so it can classify one sound alone.
struct VowelNetwork {
  static constexpr int kFormatVersion = 1;

  /// Its projection drops the energy, and scales the other cepstra to a deviation of one.
  FrontEnd front_end;
  /// Of the training takes' cepstra.
  std::vector<float> mean;
  std::vector<std::string> sounds;
  /// Has an output for each sound.
  Tdnn network;

  /// -log p(take | sound) for each sound, up to a constant.
  std::vector<float> Costs(const Matrix& cepstra) const;
  const std::string& Classify(const Matrix& cepstra) const;

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static VowelNetwork FromBytes(std::string_view bytes, const std::string& file);
};

/// `front_end` made the takes. Throws InputError unless they are of two sounds or more.
VowelNetwork TrainVowelNetwork(const std::vector<SoundTake>& takes, const FrontEnd& front_end,
                               Reporter& reporter);

}  // namespace meant
