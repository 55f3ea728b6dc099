#pragma once

#include <vector>

#include "meant/profile/profile.h"

namespace meant {

/// Adds to the profile's takes the recordings that can be read and have a transcript, and reports
/// the others. The lexicon gains the words that it lacked. The takes end up sorted by their words,
/// with no two the same, so the order of the input does not matter. A recording with the sound and
/// the words of an earlier take tells where that is now. If the profile has HMMs, they get the
/// cepstra and the words of each.
void AddTakes(const std::vector<Recording>& recordings, Lexicon& lexicon, Profile& profile,
              Reporter& reporter);

/// How many of the takes from `before` AddTakes has found in other files.
int CountMoved(const std::vector<Take>& before, const std::vector<Take>& after);

/// Throws InputError if it is gone or has changed.
Audio ReadAudioAgain(const Take& take);
/// Takes only as long as the part is, and so does not tell whether the take has changed.
Audio ReadPartAgain(const Take& take, const WordTime& part);

}  // namespace meant
