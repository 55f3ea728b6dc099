// The paper's transducer on top of Whisper. Each recogniser proposes sentences, heard ∘ C ∘ D ∘ G
// makes more of Whisper's, and all of them are scored by each recogniser, by C and by G.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "meant/confusion/corrector.h"
#include "meant/confusion/edit_table.h"
#include "meant/recogniser/recogniser.h"
#include "meant/rescore/repertoire.h"

namespace meant {

/// All that is known of what one stretch of speech may have meant.
struct Evidence {
  struct Contender {
    Candidate sentence;
    Clues clues{};
    bool is_from_hmms_alone = false;
  };

  /// Spells the words as the repertoire does, and puts them in `lexicon`.
  void Admit(Sentence& words, const Repertoire& repertoire);
  /// Sets each contender's kConfusionClue.
  void WeighConfusions(const EditTable& edits, const Likeness& phones);

  /// Every word that was heard or is considered.
  Lexicon lexicon;
  /// Whisper's sentences as phones.
  Lattice heard;
  std::vector<Contender> contenders;
};

/// Threads may share one.
class Rescorer final : public Recogniser {
 public:
  struct Parts {
    std::shared_ptr<const Recogniser> whisper;
    /// May be null.
    std::shared_ptr<const Recogniser> hmms;
    std::shared_ptr<const Repertoire> repertoire;
    /// The words that the speaker has been heard to say.
    std::set<std::string> enrolled;
    EditTable edits;
    Clues weights;
  };

  explicit Rescorer(Parts parts);

  std::unique_ptr<Hearing> Listen(const Speech& speech, const Request& request) const override;
  double longest_seconds() const override { return parts_.whisper->longest_seconds(); }

  /// Listen, short of choosing. `whisper` is what that recogniser made of the speech.
  Evidence Gather(const Speech& speech, Hearing& whisper) const;

 private:
  /// `words` is the length of Whisper's best sentence.
  std::vector<Candidate> Corrections(const Lattice& heard, int words) const;

  Parts parts_;
  Likeness phones_;
  /// One for each of the repertoire's proposers.
  std::vector<Corrector> correctors_;
};

}  // namespace meant
