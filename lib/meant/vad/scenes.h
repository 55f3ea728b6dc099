// Made-up recordings, in which it is known what each frame holds.
#pragma once

#include <vector>

#include "meant/audio/audio.h"
#include "meant/base/random.h"
#include "meant/nnet/tdnn_training.h"

namespace meant {

/// What a frame holds: the background, someone's speech, or any other sound.
enum FrameLabel { kBackground, kSpeaking, kOtherSound, kNumFrameLabels };

/// Some seconds in which bits of `speech` and synthetic noises follow and cover each other, through
/// some microphone in some room: their VadFeatures, and a FrameLabel for each frame that plainly
/// has one. `speech` is at the rate of VadFeatures. With `any_voice`, it is also slowed, shifted
/// and roughened.
Batch MakeScene(const std::vector<Audio>& speech, bool any_voice, Random& random);

}  // namespace meant
