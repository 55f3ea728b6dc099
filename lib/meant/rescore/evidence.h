#pragma once

#include <optional>
#include <vector>

#include "meant/confusion/edit_table.h"
#include "meant/recogniser/recogniser.h"
#include "meant/rescore/repertoire.h"
#include "meant/search/lattice.h"

namespace meant {

/// All that is known of what one stretch of speech may have meant.
struct Evidence {
  struct Contender {
    Candidate sentence;
    Clues clues{};
    bool is_from_hmms_alone = false;
    /// Whisper's, of each word.
    std::vector<float> word_costs{};
    /// If it is a listed phrase: what that alone makes of its kListedClue.
    std::optional<float> listed{};
  };

  /// Spells the words as the repertoire does, and puts them in `lexicon`.
  void Admit(Sentence& words, const Repertoire& repertoire);
  /// Sets each contender's kConfusionClue.
  void WeighConfusions(const EditTable& edits, const Likeness& phones);

  /// Takes from each listed phrase's kListedClue as much as the recognisers speak against it.
  void WeighLists();
  /// Sets each contender's kShortnessClue.
  void WeighLengths(float usual_pace);
  /// The seconds that each phone took, if these words were said.
  float PaceOf(const Sentence& words) const;
  /// As it would be had the HMMs not listened.
  Evidence WithoutHmms() const;

  /// The contenders with their costs, the best first, and the doubts about that one.
  struct Verdict {
    std::vector<Candidate> candidates;
    Doubts doubts;
  };
  Verdict Weigh(const Clues& weights) const;

  /// Every word that was heard or is considered.
  Lexicon lexicon;
  /// Whisper's sentences as phones.
  Lattice heard;
  std::vector<Contender> contenders;
  /// Whisper's own best.
  Candidate first{};
  /// Of sound, without the pauses.
  float seconds = 0;
};

}  // namespace meant
