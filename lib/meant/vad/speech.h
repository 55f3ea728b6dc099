#pragma once

#include <memory>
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
  /// It was clipped; and its channel is far from the enrolment's.
  bool is_overloaded = false;
  bool is_far = false;
  /// It is the enrolled speaker's, however little like speech, so no recogniser may take it for
  /// silence.
  bool is_own = false;
  /// It is voiced, and not as the enrolled speaker is.
  bool is_unlike_speaker = false;
  /// If some sound was muted that may yet be words: the same stretch with that sound left in. Then
  /// `audio` may be empty.
  std::shared_ptr<const Speech> unmuted{};
  /// Where the muted sounds lie in the recording.
  std::vector<WordTime> muted{};

  bool empty() const { return audio.samples.empty() && cepstra.empty(); }
  double seconds() const {
    return audio.samples.empty() ? cepstra.rows() / 100.0 : audio.seconds();
  }
  /// The time in the recording of a time in `audio`.
  double ToRecording(double seconds) const { return start_seconds + times.ToOriginal(seconds); }
  /// A word that only just reaches over a pause which was cut out stays on its own side.
  WordTime ToRecording(const WordTime& word) const;
};

/// One after the other, in the same recording. Cepstra are joined as they are.
Speech Joined(Speech first, const Speech& second);

/// See TrimSilences.
Speech Trimmed(Piece piece);
/// The same; or nothing, if no sound stands out.
std::optional<Speech> FindSpeech(Piece piece);

}  // namespace meant
