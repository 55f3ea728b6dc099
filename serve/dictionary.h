#pragma once

#include <string>

#include "meant/base/reporter.h"
#include "meant/language/lexicon.h"

namespace meant::serve {

/// The language's default one. It is read when it is first needed.
const Lexicon& Dictionary(const Locale& locale);

/// Whether a transcriber would take this file of phrases. `reporter` hears of doubtful lines.
bool HoldsSayablePhrase(const std::string& path, const Locale& locale, Reporter& reporter);

}  // namespace meant::serve
