#include "meant/language/endings.h"

#include <algorithm>
#include <cmath>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

/// The index of an n-gram in its order, or -1. A search suits the few that are ever wanted.
int IndexOf(Span<const int> words, const NgramModel& grammar) {
  const NgramModel::Order& order = grammar.orders[words.size() - 1];
  for (int i = 0; i < Size(order.costs); ++i) {
    if (std::equal(words.begin(), words.end(), &order.words[i * words.size()])) return i;
  }
  return -1;
}

/// Of the last word, after the others.
float CostOfLast(Span<const int> words, const NgramModel& grammar) {
  const std::size_t n = words.size();
  if (const int index = IndexOf(words, grammar); index >= 0)
    return grammar.orders[n - 1].costs[index];
  if (n == 1) return HUGE_VALF;
  const int history = IndexOf({words.data(), n - 1}, grammar);
  return (history < 0 ? 0 : grammar.orders[n - 2].backoff_costs[history]) +
         CostOfLast({words.data() + 1, n - 1}, grammar);
}

}  // namespace

bool IsUnfinished(const std::vector<std::string>& words, const NgramModel& grammar) {
  constexpr float kMuchLess = 0.7F;
  if (grammar.orders.size() < 2) return false;
  std::vector<int> ngram{NgramModel::kSentenceEnd};
  const float usual = CostOfLast(ngram, grammar);
  const std::vector<std::string> known = MapEach(grammar.vocabulary, FoldCase);
  for (int i = Size(words) - 1; i >= -1 && ngram.size() < grammar.orders.size(); --i) {
    const auto word =
        i < 0 ? known.begin() : std::find(known.begin(), known.end(), FoldCase(words[i]));
    ngram.insert(ngram.begin(), static_cast<int>(word - known.begin()));
  }
  return CostOfLast(ngram, grammar) > usual + kMuchLess;
}

bool ForbidsPairs(const NgramModel& grammar) {
  constexpr float kNever = 15;
  if (grammar.orders.size() < 2) return false;
  const NgramModel::Order& unigrams = grammar.orders[0];
  for (int i = 0; i < Size(unigrams.words); ++i) {
    if (unigrams.words[i] != NgramModel::kSentenceEnd && unigrams.backoff_costs[i] > kNever)
      return true;
  }
  return false;
}

}  // namespace meant
