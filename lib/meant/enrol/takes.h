#pragma once

#include <functional>
#include <vector>

#include "meant/profile/profile.h"

namespace meant {

/// Adds to the profile's takes the recordings that can be read and have a transcript, and reports
/// the others. The lexicon gains the words that it lacked. The takes end up sorted by their words,
/// with no two the same, so the order of the input does not matter. A recording with the sound of
/// an earlier take tells where that is now, and what its words are. If the profile has HMMs, they
/// get the cepstra and the words of each. Those that are new or were edited make a new batch.
/// Returns how many recordings were earlier takes, in a new place or with a new text.
int AddTakes(const std::vector<Recording>& recordings, bool are_confirmed, Lexicon& lexicon,
             Profile& profile, Reporter& reporter);

/// Drops some takes, with their lists, their remembered sounds, and the words that only they
/// brought to `language`. Returns how many there were.
int ForgetTakes(const std::function<bool(const Take&)>& goes, Language& language, Profile& profile);

/// Whether there is a file to read again, or the audio itself.
bool HasAudio(const Take& take);

/// Throws InputError if it is gone or has changed.
Audio ReadAudioAgain(const Take& take);
/// Takes only as long as the part is, and so does not tell whether the take has changed.
Audio ReadPartAgain(const Take& take, const WordTime& part);

}  // namespace meant
