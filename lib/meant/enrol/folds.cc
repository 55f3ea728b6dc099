#include "meant/enrol/folds.h"

#include <set>

#include "meant/base/parallel.h"
#include "meant/graph/word_graph.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/ngram_extension.h"

namespace meant {

Folds::Folds(const std::vector<std::vector<Word>>& said, const Language& language, bool any_words,
             Reporter& reporter)
    : language_(language) {
  constexpr int kMostFolds = 4;
  constexpr double kNearlyAll = 0.9;
  std::set<Word> enrolled;
  for (const std::vector<Word>& words : said) enrolled.insert(words.begin(), words.end());
  const bool only_these = !language.grammar && language.extra_words.empty();
  words_come_again_ = (language.grammar || !any_words) &&
                      (only_these || Size(enrolled) >= kNearlyAll * (language.lexicon.size() - 1));
  int group = -1;
  for (int take = 0; take < Size(said); ++take) {
    if (words_come_again_ || take == 0 || said[take] != said[take - 1]) ++group;
    fold_of_take_.push_back(group % kMostFolds);
    trials_.push_back({language.lexicon.Spellings(said[take]), {}});
  }
  count_ = std::min(kMostFolds, group + 1);

  graphs_ = ParallelMap(language.grammar ? 1 : count_ + 1, [&](int fold) {
    Reporter silent;
    const NgramModel grammar = Grammar(fold);
    if (grammar.orders.empty()) return StaticGraph();
    return BuildWordGraph(language.lexicon, grammar,
                          language.grammar || fold == count_ ? reporter : silent);
  });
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
  for (const int take : Outside(fold)) sentences.push_back(trials_[take].said);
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
