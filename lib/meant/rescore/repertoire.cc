#include "meant/rescore/repertoire.h"

#include <climits>
#include <cmath>
#include <numeric>

#include "meant/base/log_add.h"
#include "meant/base/text.h"
#include "meant/graph/grammar.h"
#include "meant/graph/word_graph.h"
#include "meant/language/ngram_extension.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"

namespace meant {
namespace {

/// Of a word that general English lacks: a little more than its rarest.
constexpr float kUnseenWordCost = 15;
/// Written text seldom has a word alone, but people who speak with effort often say one.
constexpr float kLoneWordCost = 2;
/// The shares of a speaker's words that are taken to be listed, and to be familiar.
constexpr double kListedShare = 0.1, kFamiliarShare = 0.02;

/// How much less the words cost once a `share` of all words is drawn evenly from `favoured`.
double Gain(const Sentence& words, const std::vector<float>& costs,
            const std::set<std::string>& favoured, double share) {
  double gain = 0;
  for (int i = 0; i < Size(words); ++i) {
    if (favoured.count(words[i]) > 0)
      gain += LogAdd(0, costs[i] + std::log(share / Size(favoured)));
  }
  return gain;
}

/// Whether a grammar allows far more than it expects, as a bigram of a few sentences with a longer
/// list of words does: it has seen many of its words in no sentence.
bool IsSketchy(const NgramModel& grammar) {
  constexpr double kLeastSeenShare = 0.9;
  if (grammar.orders.size() < 2) return false;
  const std::vector<int>& pairs = grammar.orders[1].words;
  return Size(std::set<int>(pairs.begin(), pairs.end())) <
         kLeastSeenShare * Size(grammar.vocabulary);
}

/// A grammar's cost for a sentence that is a stranger to it. The sentence then weighs a little more
/// than it would with no grammar, so the grammar decides only where it is much surer than English.
float CostAsStranger(const Clues& clues) {
  const Clues closed = UsualWeights(true), open = UsualWeights(false);
  float difference = 0;
  for (const Clue clue : {kEnglishClue, kWordsClue})
    difference += (open[clue] - closed[clue]) * clues[clue];
  return std::log(100.0F) + difference / closed[kGrammarClue];
}

}  // namespace

Repertoire::Repertoire(const Language& own, Lexicon dictionary, NgramModel english)
    : closed_(own.grammar && own.leanings.phrases.empty()),
      sketchy_(closed_ && IsSketchy(*own.grammar)),
      dictionary_(std::move(dictionary)),
      lexicon_(own.lexicon),
      english_ngrams_(std::make_shared<NgramModel>(std::move(english))) {
  Reporter silent;
  if (closed_) {
    grammar_ = BuildGrammar(lexicon_, *own.grammar, silent);
    proposers_.push_back({BuildWordGraph(lexicon_, grammar_), {1, 0.5F}, INT_MAX, 24});
  }
  const std::vector<std::string> own_words = SpokenWords(lexicon_);
  for (const std::string& word : own_words) {
    if (!IsAscii(word)) accented_.emplace(PlainSpelling(word), word);
  }
  AddEnglishWords(*english_ngrams_);
  english_ = BuildGrammar(lexicon_, WithWords(*english_ngrams_, own_words), silent);
  lone_word_costs_.assign(lexicon_.size(), kLoneWordCost + kUnseenWordCost);
  GraphBuilder lone_words;
  const StateId end = lone_words.AddState();
  lone_words.SetFinal(end, 0);
  for (const Arc& arc : english_.Arcs(UnigramState(english_))) {
    lone_word_costs_[arc.input] = kLoneWordCost + arc.cost;
    lone_words.AddArc(0, {arc.input, arc.input, arc.cost, end});
  }
  if (closed_) return;
  proposers_.push_back({BuildWordGraph(lexicon_, english_), {1.5F}, INT_MAX, 12});
  proposers_.push_back({BuildWordGraph(lexicon_, lone_words.Build()), {1.5F}, 3, 20});
  AddLeanings(own.leanings);
}

void Repertoire::AddEnglishWords(const NgramModel& english) {
  const bool lower = PrefersLowerCase(lexicon_);
  for (const std::string& spelling : english.vocabulary) {
    const std::optional<Word> word = dictionary_.Find(spelling);
    if (!word || lexicon_.Find(spelling)) continue;
    for (const Pronunciation& way : dictionary_.Pronunciations(*word))
      lexicon_.Add(lower ? ToLower(spelling) : ToUpper(spelling), way);
  }
}

void Repertoire::AddLeanings(const Leanings& leanings) {
  std::vector<std::vector<Word>> list;
  for (const std::string& line : leanings.words) {
    for (const std::string& word : CleanWords(SplitWords(line), lexicon_))
      listed_words_.insert(word);
  }
  for (const std::string& line : leanings.phrases) {
    const Sentence words = CleanWords(SplitWords(line), lexicon_);
    phrase_words_.insert(words.begin(), words.end());
    phrases_.emplace(words, WrittenSentence(WithoutAnnotations(SplitWords(line))));
    list.push_back(lexicon_.Words(words));
  }
  if (!list.empty())
    proposers_.push_back({BuildWordGraph(lexicon_, BuildListGrammar(list)), {1}, INT_MAX, 8});
}

std::string Repertoire::Spelling(const std::string& word) const {
  const auto found = accented_.find(PlainSpelling(word));
  if (found != accented_.end()) return found->second;
  const std::optional<Word> known = lexicon_.Find(word);
  return known ? lexicon_.Spelling(*known) : word;
}

std::vector<Pronunciation> Repertoire::Sounds(const std::string& word) const {
  std::vector<Pronunciation> ways = WaysToSay(word, lexicon_.Find(word) ? lexicon_ : dictionary_);
  if (ways.empty()) ways.push_back({{kSilence}});
  return ways;
}

std::string Repertoire::Typed(const Sentence& words) const {
  const auto found = phrases_.find(words);
  return found == phrases_.end() ? "" : found->second;
}

std::optional<Clues> Repertoire::Judge(const Sentence& words, const std::set<std::string>& enrolled,
                                       const std::set<std::string>& hinted) const {
  Clues clues;
  std::vector<Word> numbers;
  for (const std::string& word : words) {
    numbers.push_back(lexicon_.Find(word).value_or(lexicon_.size()));
    if (numbers.back() == lexicon_.size() && !dictionary_.Find(word) && hinted.count(word) == 0)
      ++clues[kNonWordsClue];
  }
  const auto total = [](const std::vector<float>& costs) {
    return std::accumulate(costs.begin(), costs.end(), 0.0F);
  };
  if (closed_) clues[kGrammarClue] = total(WordCosts(grammar_, numbers, kInfiniteCost));
  if (clues[kGrammarClue] == kInfiniteCost) return std::nullopt;

  std::vector<float> costs = WordCosts(english_, numbers, kUnseenWordCost);
  if (words.size() == 1) {
    const bool known = numbers[0] < lexicon_.size();
    costs = {std::min(total(costs), lone_word_costs_[known ? numbers[0] : kNoWord])};
  }
  clues[kEnglishClue] = total(costs);
  clues[kWordsClue] = static_cast<float>(words.size());
  if (sketchy_) clues[kGrammarClue] = std::min(clues[kGrammarClue], CostAsStranger(clues));
  if (closed_) return clues;
  // As much of the speaker's talk is taken to be listed phrases as not.
  clues[kListedClue] = -static_cast<float>(
      phrases_.count(words) > 0 ? LogAdd(0, clues[kEnglishClue] - std::log(Size(phrases_)))
                                : Gain(words, costs, listed_words_, kListedShare));
  clues[kListedClue] -= static_cast<float>(Gain(words, costs, hinted, kListedShare));
  clues[kFamiliarClue] = -static_cast<float>(Gain(words, costs, phrase_words_, kFamiliarShare) +
                                             Gain(words, costs, enrolled, kFamiliarShare));
  return clues;
}

}  // namespace meant
