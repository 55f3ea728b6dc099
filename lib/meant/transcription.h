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
    /// From 0 to 1. For "best", the probability that the word is right.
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
  /// With `words`. For "best", the probability that the whole text is right.
  double confidence = 0;
  /// Why there is no text: one of the reasons below. Otherwise empty.
  std::string reason{};
  /// What is wrong with the audio: any of the warnings below.
  std::vector<std::string> warnings{};
  /// The code of the language that the text is in.
  std::string language = "en";
};

constexpr const char* kNoSpeechReason = "no speech";
constexpr const char* kAnotherVoiceReason = "another voice";
constexpr const char* kNotUnderstoodReason = "not understood";
constexpr const char* kLowConfidenceReason = "low confidence";
constexpr const char* kOverloadWarning = "overload";
constexpr const char* kChannelWarning = "another channel";
/// The file ends too soon, so the last words may be missing.
constexpr const char* kBrokenOffWarning = "broken off";

}  // namespace v1
}  // namespace meant
