// One recording's words in timed pieces, as Whisper and its relatives write them.
#pragma once

#include <string>

#include "meant/base/text_reader.h"

namespace meant {

/// Whether it is SubRip, WebVTT, or has lines that start with their times, perhaps amid a log.
bool StartsSubtitles(TextReader& in);

/// All the text, in order.
std::string ReadSubtitles(TextReader& in);

}  // namespace meant
