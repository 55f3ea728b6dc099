#include "meant/companions/captions/word_breaks.h"

#include <algorithm>
#include <cmath>

#include "meant/base/span.h"

namespace meant {
namespace {

/// In a history: any phone.
constexpr Phone kAny = -1;
/// Keeps every sum finite.
constexpr float kMostCount = 1e9F;

}  // namespace

WordBreaks::WordBreaks(const Lexicon& lexicon, const NgramModel& grammar) {
  if (grammar.orders.empty()) return;
  const NgramModel::Order& unigrams = grammar.orders[0];
  // The grammar has lost its counts. Read text has about ten words for each different one.
  const float words = 10.0F * static_cast<float>(unigrams.words.size());
  for (int n = 0; n < Size(unigrams.words); ++n) {
    if (const auto word = lexicon.Find(grammar.vocabulary[unigrams.words[n]]); word > kNoWord) {
      Add(lexicon.Pronunciations(*word)[0].phones, words * std::exp(-unigrams.costs[n]));
    }
  }
}

void WordBreaks::Add(const std::vector<Phone>& word, float weight) {
  if (!(weight > 0 && weight < kMostCount)) return;
  History history{};
  for (const Phone phone : word) {
    if (phone == kSilence) continue;
    Count(history, phone, weight);
    history = {history[1], phone};
  }
  if (history != History{}) Count(history, kNoPhone, weight);
}

void WordBreaks::Count(const History& history, Phone next, float weight) {
  for (const History& suffix : {history, History{kAny, history[1]}, History{kAny, kAny}}) {
    Followers& followers = followers_[suffix];
    followers.counts[next] += weight;
    followers.total += weight;
  }
}

double WordBreaks::Cost(const History& history, Phone next) const {
  constexpr double kOfAnyPhone = 0.01;
  double probability = kOfAnyPhone;
  for (const History& suffix : {History{kAny, kAny}, History{kAny, history[1]}, history}) {
    const auto found = followers_.find(suffix);
    if (found == followers_.end()) break;
    const auto& [counts, total] = found->second;
    const auto seen = counts.find(next);
    const double kinds = Size(counts);
    probability =
        ((seen == counts.end() ? 0 : seen->second) + kinds * probability) / (total + kinds);
  }
  return -std::log(probability);
}

std::vector<int> WordBreaks::Split(const std::vector<Phone>& phones) const {
  constexpr int kLongestWord = 20;
  const int size = Size(phones);
  std::vector<double> costs(size + 1, HUGE_VAL);
  std::vector<int> last_lengths(size + 1);
  costs[0] = 0;
  for (int start = 0; start < size; ++start) {
    History history{};
    double begun = costs[start];
    for (int end = start + 1; end <= std::min(size, start + kLongestWord); ++end) {
      begun += Cost(history, phones[end - 1]);
      history = {history[1], phones[end - 1]};
      const double ended = begun + Cost(history, kNoPhone);
      if (ended >= costs[end]) continue;
      costs[end] = ended;
      last_lengths[end] = end - start;
    }
  }
  std::vector<int> lengths;
  for (int end = size; end > 0; end -= lengths.back()) lengths.push_back(last_lengths[end]);
  std::reverse(lengths.begin(), lengths.end());
  return lengths;
}

void WordBreaks::Write(BinaryWriter& out) const {
  for (const auto& [history, followers] : followers_) {
    if (history[0] == kAny) continue;
    for (const auto& [next, count] : followers.counts) {
      for (const Phone phone : {history[0], history[1], next}) out.Int(phone);
      out.Float(count);
    }
  }
}

WordBreaks WordBreaks::Read(BinaryReader& in, int num_phones) {
  WordBreaks breaks;
  while (!in.AtEnd()) {
    const History history{in.Int(0, num_phones - 1), in.Int(0, num_phones - 1)};
    const Phone next = in.Int(0, num_phones - 1);
    const float count = in.Float();
    in.Require(count > 0 && count < kMostCount * kMostCount, "a count of phones is impossible");
    breaks.Count(history, next, count);
  }
  return breaks;
}

}  // namespace meant
