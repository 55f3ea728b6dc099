// OpenAI's API for transcription. docs/serving.md lists what it takes.
#pragma once

#include "recognition.h"
#include "routes.h"

namespace meant::serve {

/// `recognition` must outlive them.
Routes OpenAiRoutes(Recognition& recognition);

/// In OpenAI's form, which the page reads too.
HttpReply ErrorReply(const Refusal& refusal);

}  // namespace meant::serve
