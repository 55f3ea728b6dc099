// The paper's transducer on top of Whisper. Each recogniser proposes sentences, heard ∘ C ∘ D ∘ G
// makes more of Whisper's, and all of them are scored by each recogniser, by C and by G.
#pragma once

#include <memory>
#include <set>
#include <vector>

#include "meant/confusion/corrector.h"
#include "meant/rescore/evidence.h"

namespace meant {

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
    float pace;
    Clues weights;
  };

  explicit Rescorer(Parts parts);

  std::unique_ptr<Hearing> Listen(const Speech& speech, const Request& request) const override;
  double longest_seconds() const override { return parts_.whisper->longest_seconds(); }

  /// Listen, short of choosing. `whisper` is what that recogniser made of the speech. `hmms` stands
  /// for those of the parts.
  Evidence Gather(const Speech& speech, Hearing& whisper, const Recogniser* hmms,
                  Sentence hints = {}) const;

 private:
  /// `words` is the length of Whisper's best sentence.
  std::vector<Candidate> Corrections(const Lattice& heard, int words) const;
  /// The sentences that sound most like what was heard, of those that hold one of the `hints`.
  std::vector<Candidate> WithHints(const Evidence& evidence,
                                   const std::set<std::string>& hints) const;

  Parts parts_;
  Likeness phones_;
  StaticGraph confusions_;
  /// One for each of the repertoire's proposers.
  std::vector<Corrector> correctors_;
};

}  // namespace meant
