// What a grammar says about where sentences end.
#pragma once

#include <string>
#include <vector>

#include "meant/language/ngram.h"

namespace meant {

/// Whether a sentence is much less likely to end after these words than after any others.
bool IsUnfinished(const std::vector<std::string>& words, const NgramModel& grammar);

/// Whether `words` and `next` are likelier as one sentence than as two.
bool RunsOn(const std::vector<std::string>& words, const std::vector<std::string>& next,
            const NgramModel& grammar);

/// Whether it forbids some words after others, so that it may not allow two sentences as one.
bool ForbidsPairs(const NgramModel& grammar);

}  // namespace meant
