// Recognises a sentence while the pause after it is still running out, so that the speaker waits
// only for what is left of the work.
#pragma once

#include <future>
#include <optional>

#include "meant/base/parallel.h"
#include "meant/session/pipeline.h"

namespace meant {

/// The speech in a piece, with the first stretch taken out and recognised. What is made of a later
/// one may depend on that.
struct DecodedPiece {
  static DecodedPiece Of(Piece piece, const Pipeline& pipeline, const Details& details,
                         float last_level_db);

  FoundSpeech found;
  std::optional<Utterance> first{};
};

/// DecodedPiece::Of on a thread of its own, which is stopped if nobody waits for it.
class LookAhead {
 public:
  LookAhead(Piece piece, const Pipeline& pipeline, const Details& details, float last_level_db);
  LookAhead(const LookAhead&) = delete;
  ~LookAhead() { control_.Cancel(); }

  /// Of its piece.
  std::size_t samples() const { return samples_; }
  bool is_ready() const;
  DecodedPiece Wait() const;

 private:
  std::size_t samples_;
  CallControl control_;
  std::shared_future<DecodedPiece> result_;
};

}  // namespace meant
