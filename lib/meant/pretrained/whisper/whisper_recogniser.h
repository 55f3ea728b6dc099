#pragma once

#include <memory>

#include "meant/language/lexicon.h"
#include "meant/pretrained/whisper/whisper.h"
#include "meant/recogniser/recogniser.h"

namespace meant {

/// Whisper's own search, with no grammar. Words come as they are spoken, with no punctuation or
/// digits. `spelling` gives their case, as in CleanWords, and must outlive the recogniser.
std::shared_ptr<const Recogniser> MakeWhisperRecogniser(Whisper whisper, const Lexicon& spelling);
/// In capitals.
std::shared_ptr<const Recogniser> MakeWhisperRecogniser(Whisper whisper);

}  // namespace meant
