#pragma once

#include <map>
#include <memory>
#include <set>
#include <string>
#include <vector>

#include "meant/graph/graph.h"
#include "meant/language/language.h"
#include "meant/recogniser/candidate.h"
#include "meant/rescore/clues.h"

namespace meant {

/// What a speaker may say: D∘G to propose sentences, and G to judge anyone's. Threads may share
/// one.
class Repertoire {
 public:
  /// A D∘G, and when to search it.
  struct Proposer {
    StaticGraph graph;
    /// How much the sounds count beside it, in each search. Where Whisper errs much, only a search
    /// that trusts the grammar finds the sentence.
    std::vector<float> trusts;
    /// It is passed over if Whisper heard more words than this.
    int most_words;
    int count;
  };

  /// `own` holds only the speaker's words. If it has a grammar and no phrases, only what that
  /// allows may be said; otherwise anything. `dictionary` has the same phones, and pronounces other
  /// words.
  Repertoire(const Language& own, Lexicon dictionary, NgramModel english);

  bool is_closed() const { return closed_; }
  /// The words of the proposers.
  const Lexicon& lexicon() const { return lexicon_; }
  const std::shared_ptr<const NgramModel>& english() const { return english_ngrams_; }
  const std::vector<Proposer>& proposers() const { return proposers_; }

  /// The word as the speaker's lists spell it, if they have it with other accents.
  std::string Spelling(const std::string& word) const;
  /// Never empty: a word that cannot be pronounced is silent.
  std::vector<Pronunciation> Sounds(const std::string& word) const;
  /// The listed phrase as it was typed, or "".
  std::string Typed(const Sentence& words) const;

  /// The clues that depend on the words alone, or nothing if the sentence may not be said.
  std::optional<Clues> Judge(const Sentence& words, const std::set<std::string>& enrolled,
                             const std::set<std::string>& hinted = {}) const;

 private:
  void AddEnglishWords(const NgramModel& english);
  void AddLeanings(const Leanings& leanings);

  bool closed_;
  bool sketchy_;
  Lexicon dictionary_;
  /// The speaker's words come first, with their own numbers.
  Lexicon lexicon_;
  std::shared_ptr<const NgramModel> english_ngrams_;
  StaticGraph grammar_;
  StaticGraph english_;
  /// By word.
  std::vector<float> lone_word_costs_;
  std::vector<Proposer> proposers_;
  std::map<Sentence, std::string> phrases_;
  std::set<std::string> listed_words_;
  std::set<std::string> phrase_words_;
  /// By PlainSpelling.
  std::map<std::string, std::string> accented_;
};

}  // namespace meant
