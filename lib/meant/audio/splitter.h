#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "meant/audio/audio.h"
#include "meant/base/span.h"

namespace meant {

struct SplitOptions {
  /// No piece is longer. At least 1.
  double longest_seconds = 30;
  /// For live input: also cut as soon as speech is followed by a pause this long. 0 is off.
  double pause_seconds = 0;
  /// What lies this far under the loudest sound is a pause too. By default, half way or more down
  /// to the background.
  std::optional<float> pause_drop_db{};
};

struct Piece {
  Audio audio;
  /// From the start of the stream, or of the segment.
  double start_seconds = 0;
};

/// Cuts a stream at its pauses, holding no more than one piece in memory. The pieces join up to the
/// whole stream, so some may hold no speech. They do not depend on how the samples were pushed.
class Splitter {
 public:
  using Callback = std::function<void(Piece)>;

  /// Throws Error if an option is out of range.
  Splitter(int sample_rate, Callback callback, const SplitOptions& options = {});

  void Push(Span<const float> samples);
  /// Hands over what is left.
  void Finish();
  /// What is left, if the stream were to end now.
  Piece Pending() const { return {{pending_, sample_rate_}, pending_start_seconds()}; }
  double pending_start_seconds() const { return 1.0 * emitted_ / sample_rate_; }
  /// Whether Pending may hold more than background.
  bool has_sound() const { return has_sound_ || pause_steps_ == 0; }
  /// The samples of Pending that will be the next piece, if the pause that has begun lasts.
  std::optional<std::size_t> planned_cut() const { return planned_cut_; }

 private:
  void CutAtQuietestPlace();
  void CutIfPaused();
  void Emit(std::size_t size);

  int sample_rate_;
  Callback callback_;
  std::size_t longest_;
  std::size_t pause_steps_;
  std::optional<float> pause_drop_db_;
  std::vector<float> pending_;
  std::optional<std::size_t> planned_cut_;
  bool has_sound_ = false;
  std::int64_t emitted_ = 0;
};

/// Reads `source` through a Splitter. Throws InputError as ReadAudio does, perhaps after some
/// calls.
void ForEachPiece(const AudioSource& source, const Splitter::Callback& callback,
                  const SplitOptions& options = {});
/// The same for an AudioStream or a Microphone.
template <typename Stream>
void SplitStream(Stream& stream, const Splitter::Callback& callback, const SplitOptions& options) {
  Splitter splitter(stream.sample_rate(), callback, options);
  for (auto block = stream.Read(); !block.empty(); block = stream.Read()) splitter.Push(block);
  splitter.Finish();
}

}  // namespace meant
