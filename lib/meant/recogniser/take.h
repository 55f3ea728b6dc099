#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/language/phone_set.h"

namespace meant {

/// What is kept of an enrolment recording that could be read, whoever can learn from it.
struct Take {
  /// Its words are as they were typed.
  Recording recording;
  /// The whole path of its file; empty if there was none.
  std::string file{};
  /// The CRC-32 of its samples.
  std::uint32_t checksum = 0;
  /// With its long pauses shortened; 0 if it holds no speech.
  float seconds = 0;
  /// Each enrolment that brings takes, or edits their texts, gives them a higher number.
  int batch = 0;
  /// It came with no training, as a sentence does that the speaker has confirmed or corrected.
  bool is_confirmed = false;
  /// There has been no training since it came, or since its text was edited.
  bool awaits_training = false;
  /// Its Misfit, once the pretrained models have heard it. If that was too much, it is mismatched,
  /// and nothing is learnt from it.
  std::optional<float> misfit{};
  bool is_mismatched = false;
  /// The phones that each pretrained model heard in it, as the model comes.
  std::vector<std::vector<Phone>> heard{};
  /// Only during an enrolment: the sound, if it cannot be read again.
  std::shared_ptr<const Audio> held{};
};

}  // namespace meant
