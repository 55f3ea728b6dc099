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

/// The start of a sentence, and then its words. One that the grammar lacks is in no n-gram.
std::vector<int> Numbered(const std::vector<std::string>& words, const NgramModel& grammar) {
  const std::vector<std::string> known = MapEach(grammar.vocabulary, FoldCase);
  std::vector<int> numbers{NgramModel::kSentenceStart};
  for (const std::string& word : words) {
    const auto found = std::find(known.begin(), known.end(), FoldCase(word));
    numbers.push_back(static_cast<int>(found - known.begin()));
  }
  return numbers;
}

/// Of `word`, which then joins the history.
float CostOfNext(int word, std::vector<int>& history, const NgramModel& grammar) {
  history.push_back(word);
  const std::size_t order = std::min(history.size(), grammar.orders.size());
  return CostOfLast({history.data() + history.size() - order, order}, grammar);
}

}  // namespace

bool IsUnfinished(const std::vector<std::string>& words, const NgramModel& grammar) {
  // About half as likely. But people answer in one word far more often than they write so.
  constexpr float kMuchLess = 0.7F, kMuchLessAlone = 2;
  if (grammar.orders.size() < 2) return false;
  std::vector<int> history = Numbered(words, grammar), none;
  return CostOfNext(NgramModel::kSentenceEnd, history, grammar) >
         CostOfNext(NgramModel::kSentenceEnd, none, grammar) +
             (words.size() == 1 ? kMuchLessAlone : kMuchLess);
}

bool RunsOn(const std::vector<std::string>& words, const std::vector<std::string>& next,
            const NgramModel& grammar) {
  if (grammar.orders.size() < 2) return false;
  std::vector<int> together = Numbered(words, grammar), ended = together;
  std::vector<int> apart{NgramModel::kSentenceStart};
  float lead = CostOfNext(NgramModel::kSentenceEnd, ended, grammar);
  const std::vector<int> rest = Numbered(next, grammar);
  // Beyond these words, the grammar has forgotten the joint.
  for (int i = 1; i < std::min(Size(rest), Size(grammar.orders)); ++i) {
    if (rest[i] == Size(grammar.vocabulary)) break;
    lead += CostOfNext(rest[i], apart, grammar) - CostOfNext(rest[i], together, grammar);
  }
  return lead > 0;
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
