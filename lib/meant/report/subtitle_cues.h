#pragma once

#include <vector>

#include "meant/companions/captions/captioner.h"
#include "meant/corpus/labels.h"
#include "meant/transcription.h"

namespace meant {

/// The words of each sentence of `display`, as DisplayTier gives them.
std::vector<Tier> SentenceTiers(const Transcription& transcript);

/// One sentence as subtitles, each of at most two lines and kLongestCueSeconds.
std::vector<Cue> SubtitleCues(const Tier& sentence);

}  // namespace meant
