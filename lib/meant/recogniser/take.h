#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/corpus/data_dir.h"
#include "meant/language/lexicon.h"

namespace meant {

/// What is kept of an enrolment recording that could be read, whoever can learn from it.
struct Take {
  Recording recording;
  /// The whole path of its file; empty if there was none.
  std::string file{};
  /// The CRC-32 of its samples.
  std::uint32_t checksum = 0;
  /// With the speaker's mean still in. Empty if it holds no speech.
  Matrix cepstra{};
  /// Empty if the HMMs cannot learn from it.
  std::vector<Word> words{};
  /// Only during an enrolment: the sound, if it cannot be read again.
  std::shared_ptr<const Audio> held{};
  /// Only during an enrolment: to the HMMs it does not sound like its transcript.
  bool is_mismatched = false;
};

}  // namespace meant
