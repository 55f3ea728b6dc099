#pragma once

#include <map>
#include <optional>
#include <string>

#include "meant/graph/graph.h"
#include "meant/language/contrasts.h"
#include "meant/language/lexicon.h"
#include "meant/language/ngram.h"
#include "meant/search/hypothesis.h"

namespace meant {

/// What anyone says. It stands for the language model inside a pretrained recogniser, against which
/// a speaker's own is weighed. Words of any case go in. Threads may share one.
class GeneralLanguage {
 public:
  /// `ngrams` spells its words as they are usually written. `dictionary` may lack any of them.
  GeneralLanguage(NgramModel ngrams, Lexicon dictionary, Contrasts contrasts);
  /// For a language with no n-gram. It knows no word, and judges each by its length.
  GeneralLanguage(Lexicon dictionary, Contrasts contrasts);

  const Locale& locale() const { return dictionary_.locale(); }
  bool has_ngrams() const { return words_.size() > 1; }
  const NgramModel& ngrams() const { return ngrams_; }
  const Lexicon& dictionary() const { return dictionary_; }
  const Contrasts& contrasts() const { return contrasts_; }
  /// G, and the words that its labels stand for, which have no sounds.
  const StaticGraph& grammar() const { return grammar_; }
  const Lexicon& words() const { return words_; }

  /// -ln of a sentence's probability, and of a word's wherever it stands.
  double Cost(const Sentence& sentence) const;
  double UnigramCost(const std::string& word) const;
  /// "London" for "LONDON". A word that it does not know is in lower case.
  std::string UsualSpelling(const std::string& word) const;
  /// Whether it is often met, and is not written as a name is.
  bool IsEverydayWord(const std::string& word) const;
  /// The commonest of the names that are said so, or null.
  const std::string* CommonestName(const std::vector<Phone>& phones) const;

 private:
  NgramModel ngrams_;
  Lexicon dictionary_;
  Contrasts contrasts_;
  Lexicon words_;
  StaticGraph grammar_;
  std::vector<float> unigram_costs_;
  std::map<std::vector<Phone>, Word> names_by_sound_;
};

}  // namespace meant
