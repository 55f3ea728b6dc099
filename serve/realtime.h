// OpenAI's Realtime transcription, for other programs and for the page. See docs/serving.md.
#pragma once

#include "person.h"
#include "routes.h"

namespace meant::serve {

constexpr int kMostStreams = 8;

/// Takes the request's connection over. Only `for_page` can a client ask for drafts and commands.
/// Throws Refusal.
HttpReply OpenRealtime(const HttpRequest& request, Person& person, bool for_page);

}  // namespace meant::serve
