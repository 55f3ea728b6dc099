// What a model's JSON files say of its network and of how to search with it.
#pragma once

#include <string>
#include <vector>

#include "meant/base/json_document.h"
#include "meant/language/locale.h"
#include "meant/pretrained/whisper/sizes.h"

namespace meant {

struct SpecialTokens {
  /// Text has the tokens below this one.
  int end = 0;
  int start = 0;
  /// Comes before earlier text that is given as a prompt.
  int previous = 0;
  int no_speech = 0;
  /// The timestamps follow this one, 20 ms apart.
  int no_timestamps = 0;
};

/// A head of the decoder's cross-attention that follows the audio in time.
struct AlignmentHead {
  int layer = 0;
  int head = 0;
};

/// Every token, layer and head in it is within `sizes`.
struct WhisperConfig {
  WhisperSizes sizes;
  /// Whether the token embeddings serve as the output weights, where those are not stored.
  bool ties_output = true;
  SpecialTokens special;
  /// What the decoder is given in order to transcribe the language with no timestamps.
  std::vector<int> prefix;
  /// Never to be written. Sorted, as is the next.
  std::vector<int> suppressed;
  /// Not to be written first.
  std::vector<int> suppressed_at_start;
  /// Never empty: where the model names none, all those of the decoder's upper half.
  std::vector<AlignmentHead> alignment_heads;
};

/// From config.json. Throws InputError if it is of another kind of model, or makes no sense.
WhisperSizes ReadWhisperSizes(const JsonValue& config);

/// generation_config.json comes before config.json. Special tokens that neither gives are looked
/// for in the tokeniser's files. Throws InputError.
WhisperConfig ReadWhisperConfig(const std::string& folder, const Locale& locale = {});

}  // namespace meant
