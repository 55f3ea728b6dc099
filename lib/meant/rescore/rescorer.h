// The paper's transducer on top of a pretrained model. Each recogniser proposes sentences,
// heard ∘ C ∘ D ∘ G proposes more, and all of them are scored by each recogniser, by C and by G.
#pragma once

#include <memory>
#include <vector>

#include "meant/confusion/corrector.h"
#include "meant/confusion/edit/edit_table.h"
#include "meant/rescore/n_best_list.h"

namespace meant {

/// Threads may share one.
class Rescorer final : public Recogniser {
 public:
  struct Parts {
    std::shared_ptr<const Recogniser> pretrained;
    /// May be null.
    std::shared_ptr<const Recogniser> hmms;
    std::shared_ptr<const LanguageModel> language;
    EditTable edits;
    Features weights;
  };

  explicit Rescorer(Parts parts);
  Rescorer(const Rescorer&) = delete;

  std::unique_ptr<DecodeResult> Decode(const Speech& speech, const Request& request) const override;
  std::shared_ptr<const Recogniser> WithHints(const std::string& hints) const override;
  double longest_seconds() const override { return parts_.pretrained->longest_seconds(); }

  /// Decode, short of choosing. `pretrained` is what that recogniser made of the speech. `hmms`
  /// stands for those of the parts.
  NBestList Gather(const Speech& speech, DecodeResult& pretrained, const Recogniser* hmms) const;

 private:
  class Gathering;

  Parts parts_;
  Likeness phones_;
  /// D∘G.
  StaticGraph word_graph_;
  Corrector corrector_;
};

}  // namespace meant
