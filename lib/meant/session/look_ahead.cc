#include "meant/session/look_ahead.h"

#include <chrono>
#include <utility>

namespace meant {

DecodedPiece DecodedPiece::Of(Piece piece, const Pipeline& pipeline, const Details& details,
                              float last_level_db) {
  DecodedPiece decoded{pipeline.Find(std::move(piece), last_level_db)};
  std::vector<Speech>& stretches = decoded.found.stretches;
  if (stretches.empty()) return decoded;
  decoded.first = pipeline.Understand(std::move(stretches[0]), details);
  stretches.erase(stretches.begin());
  return decoded;
}

LookAhead::LookAhead(Piece piece, const Pipeline& pipeline, const Details& details,
                     float last_level_db)
    : samples_(piece.audio.samples.size()), control_(Jobs()) {
  result_ = std::async(std::launch::async, [this, piece = std::move(piece), pipeline, details,
                                            last_level_db]() mutable {
    DecodedPiece decoded;
    control_.Run(
        [&] { decoded = DecodedPiece::Of(std::move(piece), pipeline, details, last_level_db); });
    return decoded;
  });
}

bool LookAhead::is_ready() const {
  return result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
}

DecodedPiece LookAhead::Wait() const {
  constexpr std::chrono::milliseconds kTick(20);
  while (result_.wait_for(kTick) != std::future_status::ready) ThrowIfCancelled();
  return result_.get();
}

}  // namespace meant
