// The paper's transducer on top of pretrained models. Each recogniser proposes sentences,
// heard ∘ C ∘ D ∘ G proposes more, and all of them are scored by each recogniser, by C and by G.
#pragma once

#include <memory>
#include <vector>

#include "meant/confusion/corrector.h"
#include "meant/confusion/edit/edit_table.h"
#include "meant/rescore/ensemble.h"
#include "meant/rescore/sound_memory.h"

namespace meant {

/// Threads may share one.
class Rescorer final : public Recogniser {
 public:
  struct Parts {
    /// At least one.
    Recognisers pretrained;
    /// May be null.
    std::shared_ptr<const Recogniser> hmms;
    std::shared_ptr<const LanguageModel> language;
    EditTable edits;
    FeatureVector weights;
    /// May be null.
    std::shared_ptr<const SoundMemory> memory{};
  };

  explicit Rescorer(Parts parts);
  Rescorer(const Rescorer&) = delete;
  ~Rescorer() override;

  std::unique_ptr<DecodeResult> Decode(const Speech& speech, const Request& request) const override;
  std::shared_ptr<const Recogniser> WithHints(const std::string& hints) const override;
  std::shared_ptr<const Recogniser> ForDrafts() const override;
  Sentence SoundAlikes(const Sentence& words, int place, int count) const override;
  double longest_seconds() const override { return LongestSecondsOf(parts_.pretrained); }

  const Parts& parts() const { return parts_; }
  /// Decode, short of choosing: adds to the pretrained models' pool, and scores it in every way.
  /// `hmms` stands for those of the parts. Returns the phones that the models heard.
  std::vector<Phone> Gather(const Speech& speech, const Recogniser* hmms, Pool& pool,
                            Span<const Sentence> commands = {}) const;

 private:
  class Gathering;
  struct Cascade;

  Parts parts_;
  Likeness phones_;
  /// Null unless G knows all words. Then each recording has its own.
  std::unique_ptr<const Cascade> cascade_;
  /// A client gives the same hints with every request, and D∘G takes a while to make.
  mutable std::shared_ptr<const std::pair<std::string, std::shared_ptr<const Recogniser>>>
      last_hinted_;
};

}  // namespace meant
