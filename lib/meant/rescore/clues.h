// What speaks for and against a sentence, and how much each thing counts.
#pragma once

#include <array>
#include <vector>

namespace meant {

/// Each is a cost: -ln of a probability, or a count.
enum Clue {
  /// Each recogniser's score of the audio.
  kWhisperClue,
  kHmmClue,
  /// C: that Whisper would hear what it did.
  kConfusionClue,
  /// G: the speaker's closed grammar, and general English.
  kGrammarClue,
  kEnglishClue,
  /// How much likelier than in general English the speaker's lists make it; and how much the words
  /// that merely occur in their phrases and their enrolment. These two are at most zero.
  kListedClue,
  kFamiliarClue,
  kWordsClue,
  /// The words that are in no dictionary.
  kNonWordsClue,
  /// How far it falls short of filling the time, at the speaker's pace. Where Whisper can make
  /// nothing of a long sentence, any short one costs it less.
  kShortnessClue,
  kNumClues
};

/// A value, or a weight, for each clue.
struct Clues : std::array<float, kNumClues> {
  Clues() : array{} {}
  Clues(const std::array<float, kNumClues>& values) : array(values) {}

  double Dot(const Clues& other) const;
  Clues operator+(const Clues& other) const;
};

/// For a speaker of whom nothing is known. A sentence's probability goes as exp(-weights · clues).
Clues UsualWeights(bool closed_grammar);

/// A sentence that was considered for a recording whose words are known.
struct Option {
  Clues clues;
  int errors;
};

struct FittedWeights {
  /// To add to the usual weights.
  Clues offsets;
  /// -ln of the posterior that was maximised, for comparing one set of options with another.
  double cost = 0;
};

/// Moves the weights so as to make the options with few errors likely, against a Gaussian prior at
/// `usual`. Where every option is wrong, it matters little which is chosen, so that recording moves
/// them little.
FittedWeights FitWeights(const std::vector<std::vector<Option>>& recordings, const Clues& usual);

}  // namespace meant
