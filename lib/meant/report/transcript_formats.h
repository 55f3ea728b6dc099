// A recording's transcript as lines of text. Each result ends with its newline.
#pragma once

#include <string>

#include "meant/speaker/transcript.h"

namespace meant {

/// "id WORD WORD", as in Kaldi's `text`.
std::string FormatText(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);
/// "id PHONE PHONE".
std::string FormatHeard(const std::string& id, const Transcript& transcript,
                        const Lexicon& lexicon);
/// "id 1 start duration WORD confidence" for each word. Needs word details.
std::string FormatCtm(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);
/// One object on one line; see docs/commands.md. Needs word details.
std::string FormatJson(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);

}  // namespace meant
