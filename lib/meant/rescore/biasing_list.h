#pragma once

#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "meant/rescore/general_language.h"
#include "meant/rescore/language_priors.h"

namespace meant {

/// What makes a sentence likelier for one speaker than for anyone. It only ever lifts, so it never
/// charges for length; a word or a phrase earns its lift once; and it cannot tell a sentence from
/// its Contrasts, so it never decides between "can" and "can't", or between two numbers.
class BiasingList {
 public:
  struct Entries {
    std::vector<Sentence> phrases;
    /// Names, hints and the like; and the words that the speaker has been heard to say.
    std::set<std::string> listed;
    std::set<std::string> enrolled;
    /// So many of the phrases were listed. The rest have only been said before.
    int listed_phrases = Size(phrases);
  };
  struct Lift {
    /// ln(G / general).
    double nats = 0;
    /// The index of the phrase that gives the most, or -1.
    int phrase = -1;
  };

  /// `general` must outlive it.
  BiasingList(const Entries& entries, const GeneralLanguage& general, const LanguagePriors& priors);

  /// Its time is at most linear in the length of the list.
  Lift LiftOf(const Sentence& words) const;

 private:
  /// A class of Contrasts that the entries hold.
  struct Term {
    /// In the general language.
    double cost;
    /// Wherever it stands.
    double lift = 0;
    /// Each phrase that holds it, with what it gains there.
    std::vector<std::pair<int, double>> gains{};
  };
  struct Slot {
    int term;
    /// Beyond the term's own lift.
    double gain;
  };
  using Phrase = std::vector<Slot>;
  static constexpr int kUnknown = -1;

  int AddTerm(const std::string& word);
  void LiftWords(const std::set<std::string>& words, double share, double most);
  void AddPhrase(const Sentence& words, double share, double most);
  static double Match(const Phrase& phrase, const std::vector<int>& terms);

  const GeneralLanguage* general_;
  std::unordered_map<std::string, int> numbers_;
  std::vector<Term> terms_;
  std::vector<Phrase> phrases_;
};

}  // namespace meant
