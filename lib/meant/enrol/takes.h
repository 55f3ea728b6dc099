#pragma once

#include <vector>

#include "meant/features/front_end.h"
#include "meant/recogniser/take.h"
#include "meant/vad/speech.h"

namespace meant {

/// Appends the recordings that can be read and have a transcript, and reports the others. Every
/// take gets its words, if they can be pronounced, and the lexicon gains those that it lacked. The
/// takes end up sorted by their words, with no two the same, so the order of the input does not
/// matter. A recording with the sound and the words of an earlier take tells where that is now.
void ReadTakes(const std::vector<Recording>& recordings, const FrontEnd& front_end,
               Lexicon& lexicon, std::vector<Take>& takes, Reporter& reporter);

/// How many of the takes from `before` ReadTakes has found in other files.
int CountMoved(const std::vector<Take>& before, const std::vector<Take>& after);

/// Throws InputError if it is gone or has changed.
Audio ReadAudioAgain(const Take& take);

}  // namespace meant
