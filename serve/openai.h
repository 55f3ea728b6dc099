// OpenAI's API for transcription. docs/serving.md lists what it takes.
#pragma once

#include "people.h"
#include "routes.h"

namespace meant::serve {

/// `people` must outlive them.
Routes OpenAiRoutes(People& people);

/// In OpenAI's form, which the page reads too.
HttpReply ErrorReply(const Refusal& refusal);

}  // namespace meant::serve
