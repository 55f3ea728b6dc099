// What the page asks the speaker to read.
#pragma once

#include <string>

#include "person.h"

namespace meant::serve {

/// One that has been neither recorded nor skipped, while there is any. "" if the language has no
/// prompts, and the speaker has no phrases left.
std::string NextPromptFor(const Person& person);

}  // namespace meant::serve
