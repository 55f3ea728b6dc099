#pragma once

#include <cstdint>
#include <memory>

#include "meant/corpus/data_dir.h"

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
  /// Only during an enrolment: the sound, if it cannot be read again.
  std::shared_ptr<const Audio> held{};
};

}  // namespace meant
