#include "meant/companions/keypad/keypad_language.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/phrase_list.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

constexpr std::u32string_view kLatinKeys = U"ABCDEFGHIJKLMNOPQRSTUVWXYZ";
constexpr std::u32string_view kDigitKeys = U"0123456789";
constexpr std::u32string_view kOtherKeys = U" \b.,?'0123456789";

/// A back-off bigram by spellings, in probabilities.
class Bigram {
 public:
  using Pair = std::pair<std::string, std::string>;

  explicit Bigram(const NgramModel& model) {
    std::vector<std::string> names = model.vocabulary;
    for (int i = NgramModel::kSentenceEnd + 1; i < Size(names); ++i) {
      const bool is_marker = StartsWith(names[i], "<") || StartsWith(names[i], "[");
      names[i] = is_marker ? "" : ToUpper(names[i]);
    }
    for (int n = 0; n < std::min(Size(model.orders), 2); ++n) {
      const NgramModel::Order& order = model.orders[n];
      for (int i = 0; i < Size(order.costs); ++i) {
        const std::string& first = names[order.words[i * (n + 1)]];
        const std::string& last = names[order.words[i * (n + 1) + n]];
        if (first.empty() || last.empty()) continue;
        const double probability = std::exp(-order.costs[i]);
        if (n == 1) {
          double& kept = pairs_[{first, last}];
          kept = std::max(kept, probability);
        } else {
          unigrams_[last] += probability;
          if (model.orders.size() > 1) backoffs_.emplace(last, std::exp(-order.backoff_costs[i]));
        }
      }
    }
  }

  double Of(const std::string& word) const { return Find(unigrams_, word, 0); }
  double Backoff(const std::string& word) const { return Find(backoffs_, word, 1); }
  double Of(const Pair& pair) const {
    return Find(pairs_, pair, Backoff(pair.first) * Of(pair.second));
  }
  void AddKeys(std::set<std::string>& words, std::set<Pair>& pairs) const {
    for (const auto& entry : unigrams_) words.insert(entry.first);
    for (const auto& entry : pairs_) pairs.insert(entry.first);
  }

 private:
  template <typename Key>
  static double Find(const std::map<Key, double>& values, const Key& key, double otherwise) {
    const auto found = values.find(key);
    return found == values.end() ? otherwise : found->second;
  }

  std::map<std::string, double> unigrams_;
  std::map<std::string, double> backoffs_;
  std::map<Pair, double> pairs_;
};

/// Exact for the n-grams that some part lists. Back-off weights are averaged.
NgramModel Mix(const std::vector<Bigram>& parts) {
  const auto cost = [&](const auto& probability_in) {
    double sum = 0;
    for (const Bigram& part : parts) sum += probability_in(part);
    return static_cast<float>(-std::log(sum / Size(parts)));
  };
  NgramModel model;
  std::set<std::string> words(model.vocabulary.begin(), model.vocabulary.end());
  std::set<Bigram::Pair> pairs;
  for (const Bigram& part : parts) part.AddKeys(words, pairs);

  std::map<std::string, int> numbers;
  for (const std::string& marker : model.vocabulary) numbers.emplace(marker, Size(numbers));
  NgramModel::Order unigrams, bigrams;
  for (const std::string& word : words) {
    if (numbers.emplace(word, Size(numbers)).second) model.vocabulary.push_back(word);
    unigrams.words.push_back(numbers[word]);
    unigrams.costs.push_back(cost([&](const Bigram& part) { return part.Of(word); }));
    unigrams.backoff_costs.push_back(cost([&](const Bigram& part) { return part.Backoff(word); }));
  }
  for (const Bigram::Pair& pair : pairs) {
    if (words.count(pair.first) == 0 || words.count(pair.second) == 0) continue;
    bigrams.words.insert(bigrams.words.end(), {numbers[pair.first], numbers[pair.second]});
    bigrams.costs.push_back(cost([&](const Bigram& part) { return part.Of(pair); }));
  }
  bigrams.backoff_costs.resize(bigrams.costs.size());
  model.orders = {std::move(unigrams), std::move(bigrams)};
  return model;
}

struct WeighedWord {
  std::u32string letters;
  double probability;
};

std::vector<WeighedWord> WordsOf(const NgramModel& model) {
  constexpr float kMostCost = 30;  // A model may give a word no unigram probability at all.
  std::vector<WeighedWord> words;
  const NgramModel::Order& unigrams = model.orders[0];
  for (int i = 0; i < Size(unigrams.costs); ++i) {
    if (unigrams.words[i] <= NgramModel::kSentenceEnd) continue;
    words.push_back({ToCodePoints(model.vocabulary[unigrams.words[i]]),
                     std::exp(-std::clamp(unigrams.costs[i], 0.0F, kMostCost))});
  }
  return words;
}

double Sum(const DoubleMatrix& matrix) {
  return std::accumulate(matrix.data(), matrix.data() + matrix.size(), 0.0);
}

void Divide(DoubleMatrix& matrix, double divisor) {
  for (std::size_t i = 0; i < matrix.size(); ++i) matrix.data()[i] /= divisor;
}

/// `pairs` sums to one, and the shares here are of that.
void AddUnspokenKeys(const std::u32string& keys, DoubleMatrix& pairs) {
  constexpr double kMarkShare = 0.005, kDeleteShare = 0.02, kDigitShare = 3e-4, kLeastShare = 4e-6;
  const auto at = [&](char32_t key) { return static_cast<int>(keys.find(key)); };
  const DoubleMatrix spoken = pairs;
  const int space = at(kSpaceKey);
  const double spaces = std::accumulate(spoken.Row(space), spoken.Row(space) + Size(keys), 1e-9);
  for (int key = 0; key < Size(keys); ++key) {
    const double frequency = std::accumulate(spoken.Row(key), spoken.Row(key) + Size(keys), 0.0);
    pairs(key, at(kDeleteKey)) += kDeleteShare * frequency;
    pairs(at(kDeleteKey), key) += kDeleteShare * frequency;
    for (const char32_t mark : {U'.', U',', U'?'}) {
      const double share = kMarkShare * spoken(key, space) / spaces;
      pairs(key, space) -= share;
      pairs(key, at(mark)) += share;
      pairs(at(mark), space) += share;
    }
    for (int next = 0; next < Size(keys); ++next) pairs(key, next) += kLeastShare;
  }
  for (const char32_t digit : kDigitKeys) {
    pairs(space, at(digit)) += kDigitShare;
    pairs(at(digit), space) += kDigitShare;
    for (const char32_t next : kDigitKeys) {
      pairs(at(digit), at(next)) += kDigitShare / Size(kDigitKeys);
    }
  }
}

DoubleMatrix Ambiguities(const std::u32string& keys, const std::vector<WeighedWord>& words) {
  constexpr std::size_t kLongestWord = 40;
  // The words that are the same but for one letter, with that letter's key.
  std::map<std::u32string, std::vector<std::pair<int, double>>> families;
  for (const auto& [letters, probability] : words) {
    for (std::size_t i = 0; i < letters.size() && letters.size() <= kLongestWord; ++i) {
      std::u32string pattern = letters;
      pattern[i] = 0;
      families[pattern].emplace_back(keys.find(letters[i]), probability);
    }
  }
  DoubleMatrix ambiguities(Size(keys), Size(keys));
  for (const auto& [pattern, members] : families) {
    for (const auto& [intended, own] : members) {
      for (const auto& [typed, other] : members) {
        if (typed != intended && other >= own) ambiguities(intended, typed) += own;
      }
    }
  }
  return ambiguities;
}

}  // namespace

Sentences ReadOwnSentences(const std::string& path, Reporter& reporter) {
  Sentences sentences;
  for (const ListedPhrase& phrase : ReadPhraseList(path, reporter)) {
    std::vector<std::string> words = CleanWords(SplitWords(phrase.text), Lexicon());
    if (!words.empty()) sentences.push_back(std::move(words));
  }
  if (sentences.empty()) throw InputError(path, "there are no words");
  return sentences;
}

NgramModel KeypadWords(const NgramModel& general, const Sentences& own) {
  std::vector<Bigram> parts{Bigram(general)};
  if (!own.empty()) parts.emplace_back(EstimateNgrams(own));
  NgramModel words = Mix(parts);
  if (WordsOf(words).empty()) throw InputError("the language model has no word to type");
  return words;
}

std::u32string KeysFor(const NgramModel& words) {
  std::map<char32_t, double> weights;
  for (const auto& [letters, probability] : WordsOf(words)) {
    for (const char32_t letter : letters) weights[letter] += probability;
  }
  if (std::any_of(kLatinKeys.begin(), kLatinKeys.end(),
                  [&](char32_t letter) { return weights.count(letter) > 0; })) {
    for (const char32_t letter : kLatinKeys) weights[letter] += 1;
  }
  for (const char32_t key : kOtherKeys) weights.erase(key);

  std::u32string keys;
  for (const auto& entry : weights) keys += entry.first;
  std::stable_sort(keys.begin(), keys.end(),
                   [&](char32_t a, char32_t b) { return weights[a] > weights[b]; });
  keys.resize(std::min(keys.size(), kMostKeys - kOtherKeys.size()));
  std::sort(keys.begin(), keys.end());
  return keys.append(kOtherKeys);
}

KeyStatistics::KeyStatistics(const std::u32string& keys, const NgramModel& words)
    : frequencies(keys.size()), pairs(Size(keys), Size(keys)) {
  std::vector<WeighedWord> typable;
  for (WeighedWord& word : WordsOf(words)) {
    if (CanType(keys, word.letters)) typable.push_back(std::move(word));
  }
  for (const auto& [letters, probability] : typable) {
    std::size_t before = keys.find(kSpaceKey);
    for (const char32_t letter : letters + kSpaceKey) {
      const std::size_t key = keys.find(letter);
      pairs(static_cast<int>(before), static_cast<int>(key)) += probability;
      before = key;
    }
  }
  const double keys_in_a_word = typable.empty() ? 1 : Sum(pairs);
  ambiguities = Ambiguities(keys, typable);
  Divide(ambiguities, keys_in_a_word);
  Divide(pairs, keys_in_a_word);
  AddUnspokenKeys(keys, pairs);
  Divide(pairs, Sum(pairs));
  for (int key = 0; key < Size(keys); ++key) {
    frequencies[key] = std::accumulate(pairs.Row(key), pairs.Row(key) + Size(keys), 0.0);
  }
}

bool CanType(const std::u32string& keys, const std::u32string& word) {
  return !word.empty() && word.find_first_not_of(keys) == std::u32string::npos;
}

}  // namespace meant
