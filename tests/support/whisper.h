// Whisper models for tests: the smallest real one, and random ones of any shape.
#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "meant/base/matrix.h"
#include "meant/pretrained/whisper/sizes.h"

namespace meant::testing {

/// The folder of openai/whisper-tiny in Hugging Face's cache, or "" if it has not been fetched.
std::string WhisperTiny();

/// For tests whose suite's name ends in "WhisperTiny", which ctest runs and reports apart.
#define MEANT_SKIP_WITHOUT_WHISPER_TINY()      \
  if (::meant::testing::WhisperTiny().empty()) \
  GTEST_SKIP() << "whisper-tiny is absent; run: meant fetch whisper-tiny"

/// Its tokens are the 256 bytes in order; " t", "he", " the" and "ll"; and from kEnd on, end,
/// start, English, German, translate, transcribe, start of LM, previous, no speech, no timestamps,
/// and timestamps for the rest.
struct RandomCheckpoint {
  static constexpr int kEnd = 260;

  WhisperSizes sizes = {80, 32, 280, {2, 2, 48, 1500}, {2, 4, 64, 448}};
  StoredType type = StoredType::kF32;
  int shards = 1;
  bool multilingual = true;
  bool tied = true;
  bool generation_config = true;
  /// Otherwise vocab.json, merges.txt and added_tokens.json.
  bool tokenizer_json = true;
  std::uint64_t seed = 1;

  /// Returns the tensors as they were before any rounding, by the names of TensorShapes.
  std::map<std::string, Matrix> Write(const std::string& folder) const;
};

}  // namespace meant::testing
