// Captions in the W3C's Web Video Text Tracks format.
#pragma once

#include <string>

#include "meant/captions/captioner.h"

namespace meant {

constexpr const char* kWebVttHeader = "WEBVTT\n\n";

/// With the blank line that ends it, so that a live player shows it at once.
std::string FormatWebVtt(const Cue& cue);

}  // namespace meant
