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

/// Whether a client's name for a language fits: a code, an English name, "auto" or "".
bool MayMean(const std::string& given, const Locale& locale);
/// What to tell it otherwise.
std::string LanguageRule(const Locale& locale);

}  // namespace meant::serve
