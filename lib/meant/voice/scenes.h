// Made-up recordings, in which it is known what each frame holds.
#pragma once

#include <vector>

#include "meant/adapt/backpropagation.h"
#include "meant/audio/audio.h"
#include "meant/base/random.h"

namespace meant {

/// What a frame holds: the background, someone's speech, or any other sound.
enum Sounding { kBackground, kSpeaking, kOtherSound, kNumSoundings };

/// Some seconds in which bits of `speech` and synthetic noises follow and cover each other, through
/// some microphone in some room: their Traits, and a Sounding for each frame that plainly has one.
/// `speech` is at the rate of Traits. With `any_voice`, it is also slowed, shifted and roughened.
Batch MakeScene(const std::vector<Audio>& speech, bool any_voice, Random& random);

}  // namespace meant
