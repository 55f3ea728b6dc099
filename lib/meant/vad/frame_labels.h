// Whose each frame of a recording is.
#pragma once

#include <functional>
#include <vector>

#include "meant/audio/frame_runs.h"
#include "meant/vad/speaker_model.h"
#include "meant/vad/vad_model.h"

namespace meant {

/// kSpeaking is the speaker's own words, and kOtherSound all that should not be listened to.
class FrameLabels {
 public:
  /// `features` and `detector` must outlive it. `scores` is from Classify; `lenience` is added to
  /// those of speech.
  FrameLabels(const VadFeatures& features, const PackedVadModel& detector, const Matrix& scores,
              float lenience);

  /// Of the frames that have this mark.
  std::vector<FrameRun> Runs(FrameLabel label, int most_gap) const;
  /// The level of the loudest speech, in all or in some frames; minus infinity if there is none.
  float Peak() const { return Peak({0, Size(labels_)}); }
  float Peak(FrameRun run) const;
  FrameLabel operator[](int frame) const { return labels_[frame]; }

  /// Rejects another person's turn at the start or the end, if the rest is plainly the speaker's.
  /// Never one in the middle, where a mistake could change their meaning. Returns those frames.
  std::vector<FrameRun> RejectOtherTurns(const std::function<Talker(FrameRun)>& identify);
  /// Rejects what is much fainter than the speaker and apart from them, unless it sounds like them.
  /// Returns those frames.
  std::vector<FrameRun> RejectDistantVoices();
  /// Rejects short sounds that are then said again, as the start of a longer one.
  /// Returns those frames.
  std::vector<FrameRun> RejectFalseStarts();

 private:
  void Reject(FrameRun run);
  void RejectUnconvincing(const Matrix& scores, float lenience);

  const VadFeatures& features_;
  const PackedVadModel& detector_;
  std::vector<FrameLabel> labels_;
};

}  // namespace meant
