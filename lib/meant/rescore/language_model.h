// G: what one speaker may say, and how much likelier they are to say it than anyone is.
#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "meant/language/language.h"
#include "meant/rescore/biasing_list.h"
#include "meant/rescore/vocabulary.h"

namespace meant {

/// A mixture of the speaker's own language and the general one. A closed grammar is the case in
/// which only the former may be chosen. Threads may share one.
class LanguageModel {
 public:
  struct Judgement {
    /// ln(G / general).
    double lift;
    bool is_allowed;
  };

  /// `own` holds only the speaker's words. It is closed if it has a grammar and no phrases.
  LanguageModel(const Language& own, std::shared_ptr<const GeneralLanguage> general);

  /// This must come before the model is used. `enrolled` has the words that the speaker
  /// has been heard to say.
  void Bias(const std::set<std::string>& enrolled, const LanguagePriors& priors);
  /// A copy that also leans to the words of a line of text. The model must not be closed.
  LanguageModel WithHints(const std::string& line) const;

  bool is_closed() const { return closed_.has_value(); }
  /// Whether it expects whole sentences, and not just words.
  bool has_sentences() const { return is_closed() || entries_.listed_phrases > 0; }
  const GeneralLanguage& general() const { return *general_; }
  const Vocabulary& vocabulary() const { return vocabulary_; }

  Judgement Judge(const Sentence& words) const;
  /// Whether it can list the words to propose. A language with no n-gram has only the speaker's.
  bool knows_all_words() const { return is_closed() || general_->has_ngrams(); }
  /// An acceptor with roughly G's costs, to propose sentences from. `lexicon` is the vocabulary's;
  /// or, unless it knows all words, that with some more.
  StaticGraph Grammar(const Lexicon& lexicon) const;
  /// The phrase that lifts these words most, or null.
  const Sentence* NearestPhrase(const Sentence& words) const;
  /// The tokens of the line that listed just these words; or else the words as they are written.
  std::vector<std::string> Tokens(const Sentence& words) const;
  /// What a recogniser wrote for these words, with the speaker's own capitals and last mark.
  std::string Displayed(const Sentence& words, const std::string& written) const;

 private:
  void AddPhrase(const std::string& line);
  void AddListed(const std::string& line);

  std::shared_ptr<const GeneralLanguage> general_;
  Vocabulary vocabulary_;
  /// Those of the lexicon that were in `own`.
  int own_words_;
  std::optional<StaticGraph> closed_;
  BiasingList::Entries entries_;
  std::map<Sentence, std::string> lines_;
  LanguagePriors priors_;
  BiasingList biasing_;
};

}  // namespace meant
