// A recording's transcript as lines of text. Each result ends with its newline.
#pragma once

#include <string>

#include "meant/corpus/labels.h"
#include "meant/speaker/transcript.h"

namespace meant {

/// "id WORD WORD", as in Kaldi's `text`.
std::string FormatText(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);
/// "WORD WORD (id)", as sclite reads.
std::string FormatTrn(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);
/// "id PHONE PHONE".
std::string FormatHeard(const std::string& id, const Transcript& transcript,
                        const Lexicon& lexicon);
/// "id 1 start duration WORD confidence" for each word. Needs word details.
std::string FormatCtm(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);
/// An entry to follow kMlfHeader, with confidences for scores. Needs word details.
std::string FormatMlf(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);
/// One object on one line; see docs/commands.md. Needs word details.
std::string FormatJson(const std::string& id, const Transcript& transcript, const Lexicon& lexicon);

/// Needs word details.
Tier WordTier(const Transcript& transcript, const Lexicon& lexicon);

}  // namespace meant
