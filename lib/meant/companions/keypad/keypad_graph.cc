#include "meant/companions/keypad/keypad_graph.h"

#include <algorithm>
#include <cmath>

#include "meant/base/text.h"
#include "meant/graph/word_graph.h"

namespace meant {
namespace {

/// Of a word that the model does not know.
constexpr double kUnknownWord = 0.05;
/// Of a mark after a word, and of a word going on past its known end.
constexpr double kMark = 0.03;
constexpr double kLongerWord = 0.01;
/// However strict the model, anything may be typed, and the text may end anywhere.
constexpr double kLeastBackoff = 0.05;
constexpr double kLeastEnd = 0.05;
/// A name is not spelt like the known words, least of all if they are few. So a share of each key's
/// successors is even: this much, or half with so many words, and more with fewer.
constexpr double kLeastEvenShare = 0.1;
constexpr double kFewWords = 100;

float Cost(double probability) { return static_cast<float>(-std::log(probability)); }

void Add(NgramModel::Order& order, std::initializer_list<int> words, double probability,
         double backoff = 1) {
  order.words.insert(order.words.end(), words);
  order.costs.push_back(Cost(probability));
  order.backoff_costs.push_back(Cost(backoff));
}

/// After a single key comes another; to back off from it is to start a word.
void AddSingleKeys(const std::u32string& keys, const KeyStatistics& statistics, NgramModel& model) {
  NgramModel::Order &unigrams = model.orders[0], &bigrams = model.orders[1];
  for (float& cost : unigrams.backoff_costs) cost = std::min(cost, Cost(kLeastBackoff));
  Add(unigrams, {NgramModel::kSentenceEnd}, kLeastEnd);

  const int first = Size(model.vocabulary), space = static_cast<int>(keys.find(kSpaceKey));
  const double even = std::max(kLeastEvenShare, kFewWords / (kFewWords + first));
  const auto chance = [&](int key, int next) {
    return (1 - even) * statistics.pairs(key, next) / statistics.frequencies[key] +
           even / Size(keys);
  };
  Add(bigrams, {first + space, NgramModel::kSentenceEnd}, kLeastEnd);
  for (int key = 0; key < Size(keys); ++key) {
    model.vocabulary.push_back(ToUtf8(keys.substr(key, 1)));
    const double frequency = statistics.frequencies[key];
    const bool is_mark = std::u32string_view(U".,?").find(keys[key]) != std::u32string_view::npos;
    const double alone = key == space ? kUnknownWord : is_mark ? kMark : kLongerWord * frequency;
    Add(unigrams, {first + key}, alone, chance(key, space));
    for (int next = 0; next < Size(keys); ++next) {
      if (next != space) Add(bigrams, {first + key, first + next}, chance(key, next));
    }
  }
}

}  // namespace

KeypadGraph::KeypadGraph(const Keypad& keypad, const KeyStatistics& statistics)
    : entries(PhoneSet(keypad.Names())) {
  const Layout& layout = keypad.layout;
  NgramModel model = keypad.words;
  const int first_word = NgramModel::kSentenceEnd + 1;
  for (int i = first_word; i < Size(model.vocabulary); ++i) model.vocabulary[i].insert(0, " ");
  AddSingleKeys(layout.keys, statistics, model);

  for (int i = first_word; i < Size(model.vocabulary); ++i) {
    const std::u32string letters = ToCodePoints(model.vocabulary[i]);
    if (!CanType(layout.keys, letters) || letters.find(kDeleteKey) != std::u32string::npos)
      continue;
    std::vector<Phone> phones;
    for (const char32_t letter : letters) {
      for (const int sound : layout.codes[layout.keys.find(letter)]) {
        phones.push_back(kFirstSpeechPhone + sound);
      }
    }
    entries.Add(model.vocabulary[i], {std::move(phones)});
  }
  Reporter silent;  // What was left out cannot be typed anyway.
  graph = WithoutPositions(BuildWordGraph(entries, model, silent), entries.phones().size());
}

}  // namespace meant
