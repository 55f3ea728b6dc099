#include "meant/language/ngram_estimate.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <string_view>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

using Sentences = std::vector<std::vector<std::string>>;
using Ngram = std::vector<int>;

struct Estimate {
  double count = 0;
  double probability = 0;
  /// As a history: the share that it leaves to the next lower order.
  double backoff = 1;
};

/// The n-grams of one order. Being sorted, those that share a history lie together.
using Table = std::map<Ngram, Estimate>;

/// Appends the words to `vocabulary`, and returns their indices in it.
std::map<std::string_view, int> NumberVocabulary(const Sentences& sentences,
                                                 const NgramOptions& options,
                                                 std::vector<std::string>& vocabulary) {
  std::map<std::string_view, int> indices;
  for (const std::string& word : options.extra_vocabulary) indices[word];
  for (const auto& [word, share] : options.background) indices[word];
  for (const auto& sentence : sentences) {
    for (const std::string& word : sentence) indices[word];
  }
  for (const std::string& marker : vocabulary) indices.erase(marker);
  for (auto& [word, index] : indices) {
    index = Size(vocabulary);
    vocabulary.emplace_back(word);
  }
  return indices;
}

std::vector<Table> CountNgrams(const Sentences& sentences,
                               const std::map<std::string_view, int>& indices, int order) {
  std::vector<Table> tables(order);
  for (const auto& sentence : sentences) {
    Ngram words{NgramModel::kSentenceStart};
    for (const std::string& word : sentence) {
      if (const auto found = indices.find(word); found != indices.end()) {
        words.push_back(found->second);
      }
    }
    words.push_back(NgramModel::kSentenceEnd);
    for (int end = 2; end <= Size(words); ++end) {
      for (int n = 1; n <= std::min(order, end); ++n) {
        ++tables[n - 1][Ngram(words.begin() + end - n, words.begin() + end)].count;
      }
    }
  }
  return tables;
}

/// Each word's weight in what the unigrams are interpolated with.
std::vector<double> BackgroundOf(const std::vector<std::string>& vocabulary,
                                 const std::map<std::string, double>& given) {
  double rarest = given.empty() ? 1 : HUGE_VAL;
  for (const auto& [word, weight] : given) rarest = std::min(rarest, weight);
  std::vector<double> weights{0};
  for (int word = NgramModel::kSentenceEnd; word < Size(vocabulary); ++word) {
    const auto found = given.find(vocabulary[word]);
    weights.push_back(found == given.end() ? rarest : found->second);
  }
  return weights;
}

void EstimateUnigrams(Table& unigrams, const std::vector<double>& background, double smoothing) {
  const double whole = std::accumulate(background.begin(), background.end(), 0.0);
  const double reserve = smoothing * std::max(Size(unigrams), 1);
  double total = reserve;
  for (const auto& [ngram, estimate] : unigrams) total += estimate.count;
  unigrams[{NgramModel::kSentenceStart}].probability = 0;
  for (int word = NgramModel::kSentenceEnd; word < Size(background); ++word) {
    Estimate& estimate = unigrams[{word}];
    estimate.probability = (estimate.count + reserve * background[word] / whole) / total;
  }
}

/// P(w | h) = (count(h w) + reserve · P(w | shorter h)) / (count(h) + reserve), where the reserve
/// is the number of different words seen after h.
void Interpolate(Table& table, Table& lower, const NgramOptions& options) {
  for (auto first = table.begin(); first != table.end();) {
    const Ngram history(first->first.begin(), first->first.end() - 1);
    double count = 0;
    double reserve = 0;
    auto last = first;
    while (last != table.end() && std::equal(history.begin(), history.end(), last->first.begin())) {
      const double seen = last++->second.count;
      (seen < options.least_count ? reserve : count) += seen;
      reserve += options.smoothing;
    }
    if (count > 0) lower.at(history).backoff = reserve / (count + reserve);
    while (first != last) {
      auto& [ngram, estimate] = *first;
      if (estimate.count < options.least_count) {
        first = table.erase(first);
        continue;
      }
      ++first;
      const double shorter = lower.at(Ngram(ngram.begin() + 1, ngram.end())).probability;
      estimate.probability = (estimate.count + reserve * shorter) / (count + reserve);
    }
  }
}

}  // namespace

NgramModel EstimateNgrams(const Sentences& sentences, const NgramOptions& options) {
  if (options.order < 1 || options.order > NgramModel::kHighestOrder) {
    throw Error("the order of a language model must be from 1 to " +
                std::to_string(NgramModel::kHighestOrder));
  }
  if (!(options.smoothing > 0 && std::isfinite(options.smoothing))) {
    throw Error("the smoothing of a language model must be above 0");
  }
  NgramModel model;
  const auto indices = NumberVocabulary(sentences, options, model.vocabulary);
  if (indices.empty()) throw Error("there are no words to make a language model from");

  std::vector<Table> tables = CountNgrams(sentences, indices, options.order);
  EstimateUnigrams(tables[0], BackgroundOf(model.vocabulary, options.background),
                   options.smoothing);
  for (int n = 1; n < Size(tables); ++n) Interpolate(tables[n], tables[n - 1], options);
  while (tables.back().empty()) tables.pop_back();
  for (const Table& table : tables) {
    NgramModel::Order& order = model.orders.emplace_back();
    for (const auto& [ngram, estimate] : table) {
      order.words.insert(order.words.end(), ngram.begin(), ngram.end());
      order.costs.push_back(static_cast<float>(0 - std::log(estimate.probability)));
      order.backoff_costs.push_back(static_cast<float>(0 - std::log(estimate.backoff)));
    }
  }
  return model;
}

}  // namespace meant
