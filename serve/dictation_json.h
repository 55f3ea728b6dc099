// What the page is told of the speech that it sends. web/stream.js has the types.
#pragma once

#include "meant/dictation/dictation.h"
#include "routes.h"

namespace meant::serve {

/// It needs word details and alternatives.
Json SentenceAsJson(const Transcription& heard);

/// The times are in seconds of the stream.
Json EventAsJson(const DictationEvent& event, double start, double end);

}  // namespace meant::serve
