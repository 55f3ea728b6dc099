#include "meant/rescore/language_model.h"

#include <cmath>

#include "meant/base/log_add.h"
#include "meant/base/text.h"
#include "meant/graph/grammar.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"

namespace meant {
namespace {

/// Even with a closed grammar, about one sentence in a hundred is not one that it expects.
constexpr double kUnexpectedShare = 0.01;

/// Copies a grammar into `all`, and returns the number there of its first state. `relabel` gives an
/// arc its new word and target, or says that it is left out.
template <typename Relabel>
StateId AppendGrammar(const StaticGraph& grammar, GraphBuilder& all, const Relabel& relabel) {
  const StateId first = all.AddState();
  for (StateId state = 1; state < grammar.num_states(); ++state) all.AddState();
  for (StateId state = 0; state < grammar.num_states(); ++state) {
    all.SetFinal(first + state, grammar.FinalCost(state));
    for (Arc arc : grammar.Arcs(state)) {
      arc.next += first;
      if (relabel(arc, first)) all.AddArc(first + state, arc);
    }
  }
  return first;
}

}  // namespace

LanguageModel::LanguageModel(const Language& own, std::shared_ptr<const GeneralLanguage> general)
    : general_(std::move(general)),
      vocabulary_(own.lexicon, *general_),
      own_words_(own.lexicon.size()),
      biasing_({}, *general_, {}) {
  if (own.grammar && own.biasing.phrases.empty()) {
    Reporter silent;
    closed_ = BuildGrammar(own.lexicon, *own.grammar, silent);
    return;
  }
  vocabulary_.AddGeneralWords();
  for (const std::string& line : own.biasing.words) AddListed(line);
  for (const std::string& line : own.biasing.phrases) AddPhrase(line);
  entries_.listed_phrases = Size(entries_.phrases);
  for (const std::string& line : own.biasing.confirmed) AddPhrase(line);
}

void LanguageModel::AddPhrase(const std::string& line) {
  const Sentence words = vocabulary_.AddTyped(line);
  if (words.empty() || !lines_.emplace(words, line).second) return;
  entries_.phrases.push_back(words);
  for (const std::string& word : words) {
    if (vocabulary_.IsName(word)) entries_.listed.insert(word);
  }
}

void LanguageModel::AddListed(const std::string& line) {
  for (std::string& word : vocabulary_.AddTyped(line)) entries_.listed.insert(std::move(word));
}

void LanguageModel::Bias(const std::set<std::string>& enrolled, const LanguagePriors& priors) {
  entries_.enrolled = enrolled;
  priors_ = priors;
  biasing_ = BiasingList(entries_, *general_, priors);
}

LanguageModel LanguageModel::WithHints(const std::string& line) const {
  LanguageModel hinted = *this;
  hinted.AddListed(line);
  hinted.Bias(entries_.enrolled, priors_);
  return hinted;
}

LanguageModel::Judgement LanguageModel::Judge(const Sentence& words) const {
  if (!closed_) return {biasing_.LiftOf(words).nats, true};
  const double cost = SentenceCost(*closed_, vocabulary_.lexicon(), words, kInfiniteCost);
  const double general = priors_.general_weight * general_->Cost(words) +
                         1.0 * priors_.general_word_cost * Size(words);
  return {LogAdd(std::log(kUnexpectedShare), general - cost), std::isfinite(cost)};
}

/// A trigram of the speaker's lists beside the general one. A path may start in either, and cross
/// over wherever it has backed off to single words.
StaticGraph LanguageModel::Grammar(const Lexicon& lexicon) const {
  if (closed_) return *closed_;
  std::vector<Word> renumbered{kNoWord};
  for (Word word = 1; word < general_->words().size(); ++word)
    renumbered.push_back(lexicon.Find(general_->words().Spelling(word)).value_or(kNoWord));
  GraphBuilder all;
  const StateId general = AppendGrammar(general_->grammar(), all, [&](Arc& arc, StateId) {
    if (arc.input == kEpsilon) return true;
    arc.input = arc.output = renumbered[arc.input];
    return arc.input != kNoWord;
  });
  all.AddArc(0, {kEpsilon, kEpsilon, 0, general});
  const StateId any_word = general + UnigramState(general_->grammar());
  for (Word word = 1; word < lexicon.size() && !knows_all_words(); ++word) {
    const auto cost = static_cast<float>(general_->UnigramCost(lexicon.Spelling(word)));
    all.AddArc(any_word, {word, word, cost, any_word});
  }

  std::vector<Sentence> sentences = entries_.phrases;
  for (const std::string& word : entries_.listed) sentences.push_back({word});
  NgramOptions options{/*order=*/3, {entries_.enrolled.begin(), entries_.enrolled.end()}};
  for (Word word = 1; word < own_words_; ++word) {
    if (!general_->words().Find(lexicon.Spelling(word)))
      options.extra_vocabulary.push_back(lexicon.Spelling(word));
  }
  if (sentences.empty() && options.extra_vocabulary.empty()) return all.Build();
  Reporter silent;
  const StaticGraph grammar = BuildGrammar(lexicon, EstimateNgrams(sentences, options), silent);
  const StateId own_word = UnigramState(grammar);
  const StateId own = AppendGrammar(grammar, all, [&](Arc& arc, StateId first) {
    if (arc.next == first + own_word) arc.next = any_word;
    return true;
  });
  const float word_share =
      sentences.empty() ? priors_.enrolled_share : LanguagePriors::kListedShare;
  all.AddArc(any_word, {kEpsilon, kEpsilon, -std::log(word_share), own + own_word});
  if (!entries_.phrases.empty())
    all.AddArc(0, {kEpsilon, kEpsilon, -std::log(LanguagePriors::kPhraseShare), own});
  return all.Build();
}

const Sentence* LanguageModel::NearestPhrase(const Sentence& words) const {
  const int phrase = biasing_.LiftOf(words).phrase;
  return phrase < 0 ? nullptr : &entries_.phrases[phrase];
}

std::vector<std::string> LanguageModel::Tokens(const Sentence& words) const {
  if (const auto line = lines_.find(words); line != lines_.end()) {
    const std::string& text = line->second;
    if (text != ToLower(text) && text != ToUpper(text)) return WithoutAnnotations(SplitWords(text));
  }
  return MapEach(words, [&](const std::string& word) { return vocabulary_.Written(word); });
}

std::string LanguageModel::Displayed(const Sentence& words, const std::string& written) const {
  std::vector<std::string> tokens = SplitWords(vocabulary_.WithNames(written));
  const auto line = lines_.find(words);
  if (line == lines_.end()) return AsSentence(Join(tokens, " "), vocabulary_.locale());
  // In its own phrase, even an everyday word is a name: "Call Rose".
  const std::vector<std::string> typed = Tokens(words);
  for (int i = 1; i < Size(typed); ++i) {
    const std::string name = WithoutMarks(typed[i]);
    for (std::string& token : tokens) {
      if (WithoutMarks(token) == ToLower(name)) token = name + MarksAfter(token);
    }
  }
  const std::string stop = MarksAfter(line->second);
  std::string text = Join(tokens, " ");
  if (IsAmong(Trim(stop), "? ! ？ ！ ؟")) {
    const std::string opening = OpeningOf(line->second);
    text = (text.find(opening) == text.npos ? opening : "") + WithoutMarks(text) + stop;
  }
  return AsSentence(text, vocabulary_.locale());
}

}  // namespace meant
