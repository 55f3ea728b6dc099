#include "meant/session/alternatives.h"

#include <algorithm>
#include <set>

#include "meant/base/edit_alignment.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"

namespace meant {

Alternatives WithProbabilities(const std::vector<Hypothesis>& hypotheses) {
  Alternatives alternatives;
  for (const double posterior : PosteriorsOf(hypotheses))
    alternatives.push_back({Join(hypotheses[alternatives.size()].words, " "), posterior});
  return alternatives;
}

void AppendWords(std::string& text, const std::string& words) {
  text += text.empty() || words.empty() ? words : ' ' + words;
}

void AppendWritten(std::string& text, const std::string& more) {
  if (!more.empty()) text = text.empty() ? more : JoinTokens({text, more});
}

Alternatives Joined(Alternatives before, const Alternatives& after, int count) {
  struct Pair {
    int first;
    int second;
    double probability;
  };
  std::vector<Pair> pairs;
  for (int i = 0; i < Size(before); ++i) {
    // Both lists are sorted, so (i + 1)(j + 1) pairs are at least as likely as this one.
    for (int j = 0; j < Size(after) && (i + 1) * (j + 1) <= count; ++j) {
      pairs.push_back({i, j, before[i].probability * after[j].probability});
    }
  }
  std::stable_sort(pairs.begin(), pairs.end(),
                   [](auto& a, auto& b) { return a.probability > b.probability; });
  pairs.resize(std::min(count, Size(pairs)));
  std::vector<int> uses(before.size());
  for (const Pair& pair : pairs) ++uses[pair.first];
  Alternatives joined;
  for (const auto& [first, second, probability] : pairs) {
    joined.push_back(
        {--uses[first] == 0 ? std::move(before[first].text) : before[first].text, probability});
    AppendWords(joined.back().text, after[second].text);
  }
  return joined;
}

bool HasLikelyWord(const Transcription& heard) {
  // Of the held-out recordings that were heard rightly, under one in a hundred falls below this.
  constexpr double kLikely = 0.1;
  return !Every(heard.words,
                [](const Transcription::Word& word) { return word.confidence < kLikely; });
}

std::vector<std::string> OthersToOffer(const Transcription& heard, int most) {
  const Locale locale = Locale::Named(heard.language);
  std::set<std::string> seen{"", PlainSpelling(heard.text, locale),
                             PlainSpelling(heard.display, locale)};
  std::vector<std::string> others;
  for (const Transcription::Alternative& other : heard.alternatives) {
    // A lexicon may be in capitals, but for the names that were added to it.
    const Sentence words = MapEach(SplitWords(other.text), [](const std::string& word) {
      return word == ToUpper(word) ? ToLower(word) : word;
    });
    if (Size(others) == most) break;
    if (seen.count(PlainSpelling(other.text, locale)) > 0) continue;
    std::string written = WrittenLike(words, heard.display, locale);
    if (seen.insert(PlainSpelling(written, locale)).second) others.push_back(std::move(written));
    seen.insert(PlainSpelling(other.text, locale));
  }
  return others;
}

std::vector<std::vector<std::string>> OthersForEachWord(const Transcription& heard, int most) {
  const Locale locale = Locale::Named(heard.language);
  const auto key = [&](const std::string& token) {
    return PlainSpelling(WithoutMarks(token), locale);
  };
  const Sentence own = MapEach(SplitTokens(heard.display), key);
  std::vector<std::vector<std::string>> others(own.size());
  for (const std::string& other : OthersToOffer(heard, Size(heard.alternatives))) {
    const Sentence tokens = SplitTokens(other);
    const std::vector<Edit> edits = AlignWords(own, MapEach(tokens, key));
    std::vector<std::string> instead(own.size());
    // An added word goes with the next, as "not" does with what it denies.
    int place = 0;
    for (const Edit& edit : edits) {
      if (!edit.is_deletion())
        AppendWritten(instead[std::min(place, Size(own) - 1)],
                      WithoutMarks(tokens[edit.hypothesis]));
      if (!edit.is_insertion()) ++place;
    }
    for (int n = 0; n < Size(own); ++n) {
      const auto is_new = [&](const std::string& seen) { return key(seen) != key(instead[n]); };
      if (Size(others[n]) < most && is_new(own[n]) && Every(others[n], is_new))
        others[n].push_back(instead[n]);
    }
  }
  return others;
}

}  // namespace meant
