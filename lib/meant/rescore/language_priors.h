#pragma once

namespace meant {

/// What G takes for granted.
struct LanguagePriors {
  // People list phrases and names in order to use them, but no corpus tells how often.
  static constexpr float kPhraseShare = 0.5F;
  static constexpr float kListedShare = 0.1F;
  /// Nor how often they say again what they have said before.
  static constexpr float kRepeatShare = 0.05F;
  // In nats: the most that a word is lifted for being in a phrase, and what a phrase loses for each
  // place where a sentence departs from it, however far. A word that was heard clearly leads its
  // rivals by more than the two together, so it stands. They are not fitted, since people who read
  // prompts never say a near miss of one, and a fit would let the phrase win always.
  static constexpr float kMostWordLift = 3;
  static constexpr float kGapCost = 2;
  /// A sentence that was only said before gets less, since the memory of its sound speaks for it
  /// too.
  static constexpr float kMostRepeatLift = 1.5F;
  /// A listed name must also make up for its rare spelling, but stay too dear to slip in unsaid.
  static constexpr float kMostListedLift = 7;

  // models/weights.json has the rest.
  /// The share of words that are drawn from those of the enrolment.
  float enrolled_share = 0;
  /// Nothing else bounds what a closed grammar gains on a rare word, so there the general language
  /// is flattened: its cost counts only this much, and each word costs this much more.
  float general_weight = 1;
  float general_word_cost = 0;
};

}  // namespace meant
