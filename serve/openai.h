// OpenAI's API for transcription. docs/serving.md lists what it takes.
#pragma once

#include "people.h"
#include "routes.h"

namespace meant::serve {

/// `people` must outlive them.
Routes OpenAiRoutes(People& people);

/// In OpenAI's form, which the page reads too.
Json ErrorOf(const Refusal& refusal);
HttpReply ErrorReply(const Refusal& refusal);

/// As a client names it: by a code, a name or "auto".
bool IsOurLanguage(const std::string& given);
constexpr const char* kLanguageRule = "must be en, since the models are English";

}  // namespace meant::serve
