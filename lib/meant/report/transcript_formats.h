// A recording's transcript as lines of text. Each result ends with its newline.
#pragma once

#include <string>

#include "meant/companions/captions/captioner.h"
#include "meant/corpus/labels.h"
#include "meant/summary.h"
#include "meant/transcription.h"

namespace meant {

/// "id WORD WORD", as in Kaldi's `text`.
std::string FormatText(const std::string& id, const Transcription& transcript);
/// "WORD WORD (id)", as sclite reads.
std::string FormatTrn(const std::string& id, const Transcription& transcript);
/// "id PHONE PHONE".
std::string FormatHeard(const std::string& id, const Transcription& transcript);
/// "id 1 start duration WORD confidence" for each word. Needs word details.
std::string FormatCtm(const std::string& id, const Transcription& transcript);
/// An entry to follow kMlfHeader, with confidences for scores. Needs word details.
std::string FormatMlf(const std::string& id, const Transcription& transcript);
/// One object on one line; see docs/commands.md. Needs word details.
std::string FormatJson(const std::string& id, const Transcription& transcript);

/// What `meant enroll --summary` writes.
std::string FormatSummary(const EnrolmentSummary& summary);

/// Needs word details.
Tier WordTier(const Transcription& transcript);
/// The same for the words of `display`. One that stands for several, as "21" does, is as sure as
/// the least sure of them.
Tier DisplayTier(const Transcription& transcript);

/// For captions in the W3C's Web Video Text Tracks format.
constexpr const char* kWebVttHeader = "WEBVTT\n\n";

/// With the blank line that ends it, so that a live player shows it at once.
std::string FormatWebVtt(const Cue& cue);
/// The same in SubRip's format, whose cues count from 1.
std::string FormatSubRip(int number, const Cue& cue);

}  // namespace meant
