// Finds the separate sounds in a recording of someone who pauses after each.
#pragma once

#include <string>
#include <vector>

#include "meant/audio/splitter.h"
#include "meant/corpus/data_dir.h"

namespace meant {

/// The sounds, without the pauses around them, in order. Pauses must last 0.15 s. Clicks are passed
/// over, and so is whatever is 20 dB weaker than the usual sound, such as breath. Only the sounds
/// are held in memory. Throws InputError as ReadAudio does.
std::vector<Piece> FindSounds(const AudioSource& source);

/// The name of each sound, in upper case. The transcript names either every sound, or each run of
/// repeats, which then must end in a pause that is clearly longer than those inside any run.
/// Throws InputError if it does neither.
std::vector<std::string> NameSounds(const std::vector<Piece>& sounds, const Recording& recording);

}  // namespace meant
