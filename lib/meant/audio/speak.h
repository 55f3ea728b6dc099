// Says text aloud. To keep it in a file instead, pass the audio to WriteWav.
#pragma once

#include <string>
#include <vector>

#include "meant/audio/audio.h"

namespace meant {

/// "en" is spoken by Flite, at 16 kHz. Any other language is the name of an espeak-ng voice, such
/// as "fi" or "ms". Blank text gives no samples. Throws Error, saying what to install if that is
/// the cause. Threads may share it.
/// `voice` is one of EnglishVoices.
Audio Synthesise(const std::string& text, const std::string& language = "en",
                 const std::string& voice = "");

/// Flite's names for them. The first is the default.
std::vector<std::string> EnglishVoices();

/// Returns once the audio has been played, by the first of paplay, aplay and SoX's play that is
/// installed and works. Throws Error if none does.
void Play(const Audio& audio);

}  // namespace meant
