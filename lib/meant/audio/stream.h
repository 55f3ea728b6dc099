#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "meant/audio/audio.h"
#include "meant/audio/decoder.h"
#include "meant/base/span.h"

namespace meant {

/// What all audio passes on its way in. Both throw InputError about `name`.
void RequireSampleRate(int sample_rate, const std::string& name);
void ToSixteenBitScale(Span<float> samples, const std::string& name);

/// Reads what ReadAudio does, block by block, in memory that does not grow with the length.
/// Some faults only show at the end, so Read throws InputError as the constructor does.
class AudioStream {
 public:
  explicit AudioStream(const AudioSource& source);
  /// Has no limit on its length. `source` gives the name and the part to read.
  AudioStream(std::unique_ptr<AudioDecoder> decoder, AudioSource source);

  int sample_rate() const { return decoder_->sample_rate(); }
  /// The next samples, valid until the next call. Empty at the end.
  Span<const float> Read();
  /// All the rest. More than `most_samples` is refused with `fault`, as soon as that is known.
  Audio ReadAll(std::int64_t most_samples, std::string fault);

 private:
  /// Makes it an error to have more than so many samples to read.
  void Limit(std::int64_t samples, std::string fault);
  /// Decodes a block that stops at or before frame `limit`, and returns its number of frames.
  std::int64_t Decode(std::int64_t limit);
  void CheckEnd() const;
  /// Leaves one channel at the start of the block.
  void Mix(std::size_t frames);

  AudioSource source_;
  std::unique_ptr<AudioDecoder> decoder_;
  std::int64_t start_ = 0;
  std::int64_t end_ = 0;
  std::int64_t position_ = 0;
  std::int64_t most_samples_ = INT64_MAX;
  std::string too_long_;
  bool exhausted_ = false;
  std::vector<float> block_;
  /// For each channel, the sums so far of its squares and of its products with the first.
  std::vector<double> powers_;
  std::vector<double> products_;
};

/// How long a source lasts, by reading it through; or 0 for a pipe, which can be read only once.
double MeasureSeconds(const AudioSource& source);

}  // namespace meant
