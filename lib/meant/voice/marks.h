// Whose each frame of a recording is.
#pragma once

#include <vector>

#include "meant/audio/frame_runs.h"
#include "meant/voice/detector.h"

namespace meant {

/// kSpeaking is the speaker's own words, and kOtherSound all that should not be listened to.
class Marks {
 public:
  /// `traits` and `detector` must outlive it. `scores` is from Classify; `lenience` is added to
  /// those of speech.
  Marks(const Traits& traits, const PackedDetector& detector, const Matrix& scores, float lenience);

  /// Of the frames that have this mark.
  std::vector<FrameRun> Runs(Sounding mark, int most_gap) const;
  /// The level of the loudest speech, in all or in some frames; minus infinity if there is none.
  float Peak() const { return Peak({0, Size(marks_)}); }
  float Peak(FrameRun run) const;
  Sounding operator[](int frame) const { return marks_[frame]; }

  /// Disowns what is much fainter than the speaker and apart from them, unless it sounds like them.
  /// Returns those frames.
  std::vector<FrameRun> DisownDistantVoices();
  /// Disowns short sounds that are then said again, as the start of a longer one.
  /// Returns those frames.
  std::vector<FrameRun> DisownFalseStarts();

 private:
  void Disown(FrameRun run);
  void DisownUnconvincing(const Matrix& scores, float lenience);

  const Traits& traits_;
  const PackedDetector& detector_;
  std::vector<Sounding> marks_;
};

}  // namespace meant
