// From pieces of audio to lines of text, by way of phones. A file and a live stream differ only in
// how they are cut into pieces.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/audio/splitter.h"
#include "meant/companions/captions/phone_listener.h"
#include "meant/companions/captions/spelling_rules.h"

namespace meant {

/// A phone of speech, with its times in the stream.
struct HeardPhone {
  Phone phone;
  double start_seconds;
  double end_seconds;
};

/// One recogniser, or several that vote. They all have the same phones.
using Listeners = std::vector<std::unique_ptr<PhoneListener>>;

/// Throws InputError if a file cannot be read, or its phones differ from the first's.
Listeners LoadListeners(const std::vector<std::string>& paths);

/// Hears one stream. It follows the mean cepstrum of the last half minute or so, and never looks
/// past the piece in hand.
class PhoneStream {
 public:
  /// `listeners` must outlive the stream.
  explicit PhoneStream(const Listeners& listeners);

  std::vector<HeardPhone> Hear(Piece piece);

 private:
  struct RunningMean {
    void Add(const Matrix& cepstra);

    std::vector<float> mean;
    float frames;
  };

  const Listeners& listeners_;
  /// One for each listener.
  std::vector<RunningMean> means_;
};

/// A line of a caption.
struct Cue {
  double start_seconds;
  double end_seconds;
  std::string text;
};

/// Subtitlers' own limit.
constexpr double kLongestCueSeconds = 7;

/// Starts a new line at a long pause, or where the line would pass that or 42 characters.
std::vector<Cue> InLines(const std::vector<Cue>& words);

/// Groups phones into words, spells them, and puts them in lines.
std::vector<Cue> MakeCues(const std::vector<HeardPhone>& phones, const WordBreaks& breaks,
                          const Speller& speller);

}  // namespace meant
