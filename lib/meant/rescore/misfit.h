#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/recogniser/recogniser.h"

namespace meant {

/// How much worse a typed text fits some speech than what each pretrained model heard there, on
/// average. It is in nats, over the root of its letters, which puts words and sentences on about
/// one scale: 0 for the very words, up to 4 or so for words that were misheard, and more for
/// others.
///
/// With `is_whole`, the text is all that of a recording. It then fits as badly as can be if its
/// first or last sentence was not said, by the word times of the last model.
float Misfit(const std::vector<std::unique_ptr<DecodeResult>>& decoded,
             const std::vector<std::string>& typed, bool is_whole, const Locale& locale = {});

}  // namespace meant
