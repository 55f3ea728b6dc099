#pragma once

#include "meant/audio/activity.h"
#include "meant/audio/audio.h"

namespace meant {

/// Where the one word or phrase of a recording lies, by energy and zero crossings. It runs from
/// the first loud sound to the last, clicks aside, and outwards from there while the energy stays
/// over a lower level or the crossings tell of a fricative. Neither gain nor a DC offset matters.
/// Empty if the audio is shorter than a sound, or constant. To tell whether it is more than noise,
/// see HasSpeech.
SampleRange FindWord(const Audio& audio);

}  // namespace meant
