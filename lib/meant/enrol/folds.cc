#include "meant/enrol/folds.h"

#include <map>
#include <set>

#include "meant/base/parallel.h"
#include "meant/graph/word_graph.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/ngram_extension.h"

namespace meant {

Folds::Folds(std::vector<Sentence> said, const Language& language, bool any_words, int most)
    : language_(language), said_(std::move(said)) {
  constexpr double kNearlyAll = 0.9;
  std::set<std::string> enrolled;
  for (const Sentence& words : said_) enrolled.insert(words.begin(), words.end());
  const bool only_these = !language.grammar && language.extra_words.empty();
  words_come_again_ = (language.grammar || !any_words) &&
                      (only_these || Size(enrolled) >= kNearlyAll * (language.lexicon.size() - 1));
  std::map<Sentence, int> last_turn;
  int turns = 0;
  for (const Sentence& words : said_) {
    const auto [turn, is_new] = last_turn.try_emplace(words, turns);
    if (is_new || words_come_again_) turn->second = turns++;
    fold_of_take_.push_back(turn->second % most);
  }
  count_ = std::min(most, turns);
}

std::vector<std::shared_ptr<const StaticGraph>> Folds::WordGraphs(Reporter& reporter) const {
  auto graphs = ParallelMap(language_.grammar ? 1 : count_ + 1, [&](int fold) {
    Reporter silent;
    const NgramModel grammar = Grammar(fold);
    return std::make_shared<const StaticGraph>(
        grammar.orders.empty()
            ? StaticGraph()
            : BuildWordGraph(language_.lexicon, grammar,
                             language_.grammar || fold == count_ ? reporter : silent));
  });
  graphs.resize(count_ + 1, graphs[0]);
  return graphs;
}

void Folds::KeepWithLast(int take) {
  fold_of_take_[take] = fold_of_take_[take - 1];
  count_ = 1 + fold_of_take_[ArgMax(fold_of_take_)];
}

std::vector<Trial> Folds::BlankTrials() const {
  return MapEach(said_, [](const Sentence& words) { return Trial{words, {}}; });
}

std::vector<int> Folds::Outside(int fold) const {
  std::vector<int> takes;
  for (int take = 0; take < Size(fold_of_take_); ++take) {
    if (fold_of_take_[take] != fold) takes.push_back(take);
  }
  return takes;
}

NgramModel Folds::Grammar(int fold) const {
  if (language_.grammar) return WithWords(*language_.grammar, language_.extra_words);
  std::vector<Sentence> sentences;
  for (const int take : Outside(fold)) sentences.push_back(said_[take]);
  const NgramOptions options{2, words_come_again_ || fold == count_ ? SpokenWords(language_.lexicon)
                                                                    : language_.extra_words};
  if (sentences.empty() && options.extra_vocabulary.empty()) return {};
  return EstimateNgrams(sentences, options);
}

void Folds::ForEachInside(int fold, const std::function<void(int take)>& body) const {
  ParallelFor(Size(fold_of_take_), [&](int take) {
    if (fold_of_take_[take] == fold) body(take);
  });
}

}  // namespace meant
