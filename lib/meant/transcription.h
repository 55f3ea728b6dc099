// What was said in a recording, or in a sentence of live audio.
#pragma once

#include <string>
#include <vector>

namespace meant {
inline namespace v1 {

struct Transcription {
  struct Word {
    std::string text;
    double start_seconds = 0;
    double end_seconds = 0;
    /// From 0 to 1, and not calibrated.
    double confidence = 0;
  };
  struct Alternative {
    std::string text;
    double probability = 0;
  };

  /// The words as the lexicon spells them, with spaces between. Empty if there was no speech.
  std::string text;
  std::vector<Word> words;
  /// The likeliest first.
  std::vector<Alternative> alternatives;
  /// The phones that were heard, with spaces between.
  std::string heard{};
  /// From TranscribeAll: why the audio could not be read, or else empty.
  std::string fault{};
  /// The text with capitals, punctuation and digits.
  std::string display{};
};

}  // namespace v1
}  // namespace meant
