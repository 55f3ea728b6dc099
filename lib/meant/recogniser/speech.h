#pragma once

#include <optional>

#include "meant/audio/endpoints.h"
#include "meant/audio/splitter.h"
#include "meant/base/matrix.h"

namespace meant {

struct WordTime {
  double start_seconds;
  double end_seconds;
};

/// What a recogniser listens to: a stretch of speech, with its long silences shortened.
struct Speech {
  Audio audio;
  /// If not empty, what the HMMs' front end makes of the audio, which may then be gone. A profile
  /// keeps only these.
  Matrix cepstra{};
  double start_seconds = 0;
  TimeMap times{};

  /// The time in the recording of a time in `audio`.
  double ToRecording(double seconds) const { return start_seconds + times.ToOriginal(seconds); }
};

/// Nothing, if the piece holds no speech.
inline std::optional<Speech> FindSpeech(Piece piece) {
  if (!HasSpeech(piece.audio)) return std::nullopt;
  Speech speech{{}, {}, piece.start_seconds};
  speech.audio = TrimSilences(std::move(piece.audio), &speech.times);
  return speech;
}

}  // namespace meant
