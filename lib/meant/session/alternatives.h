// From a recogniser's hypotheses to the sentences that a user may pick from.
#pragma once

#include <vector>

#include "meant/search/hypothesis.h"
#include "meant/transcription.h"

namespace meant {

using Alternatives = std::vector<Transcription::Alternative>;

/// The hypotheses, which are sorted, with probabilities that sum to one.
Alternatives WithProbabilities(const std::vector<Hypothesis>& hypotheses);

/// Adds `words` to `text`, with a space if both have some.
void AppendWords(std::string& text, const std::string& words);

/// Likewise, but with none in a script that has no spaces.
void AppendWritten(std::string& text, const std::string& more);

/// The best `count` ways to follow one of `before` with one of `after`.
Alternatives Joined(Alternatives before, const Alternatives& after, int count);

/// Whether a result is worth giving to a client that cannot show how unsure it is. It needs word
/// details.
bool HasLikelyWord(const Transcription& heard);

/// The best few but the first, written as that is. Left out are those that differ only in how they
/// are written.
std::vector<std::string> OthersToOffer(const Transcription& heard, int most);

/// For each token of the display, what those alternatives have in its place: one word, several, or
/// "" for none. The likeliest come first, without their punctuation.
std::vector<std::vector<std::string>> OthersForEachWord(const Transcription& heard, int most);

}  // namespace meant
