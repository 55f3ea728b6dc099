#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "meant/base/binary.h"

namespace meant {

constexpr float kFullScale = 32768;

struct Audio {
  /// One channel, on the 16-bit scale, up to kFullScale.
  std::vector<float> samples;
  int sample_rate = 0;

  double seconds() const {
    return samples.empty() ? 0 : static_cast<double>(samples.size()) / sample_rate;
  }
};

/// Where a recording's sound is.
struct AudioSource {
  AudioSource() = default;
  AudioSource(std::string file) : path(std::move(file)) {}

  /// A file or pipe; or, if `is_command`, a shell command that writes one to its output.
  std::string path;
  bool is_command = false;
  /// The part to read. With no end, it runs to the end of the file.
  double start_seconds = 0;
  std::optional<double> end_seconds;
  /// The second channel hears only noise, which is cancelled from the first.
  bool noise_reference = false;
  /// The only one to read, from 0. By default they are mixed.
  std::optional<int> channel;
  /// Above 0, the file is one of Kaldi's archives, and the recording starts at this byte.
  std::int64_t archive_offset = 0;
  /// If set, this is the sound, at a full scale of 1, and `path` only names it.
  std::shared_ptr<const Audio> in_memory;
  /// If set, a WebM file that breaks off is read as far as it goes, and this is called. Otherwise
  /// that is an error, as it must be where a transcript speaks for the whole.
  std::function<void()> on_broken_off;

  /// Whether it can be read again, by a later program too.
  bool is_file() const;

  /// Of a file: `is_command`, `in_memory` and `on_broken_off` are not stored.
  void Write(BinaryWriter& out) const;
  static AudioSource Read(BinaryReader& in);
};

/// Reads whatever libsndfile, libmpg123 or an installed FFmpeg can, judging by content, and mixes
/// the channels. Throws InputError if the source is missing, empty, cut short, damaged or not
/// audio. For bounded memory, see audio/stream.h and audio/splitter.h.
Audio ReadAudio(const AudioSource& source);

/// As 16-bit PCM. Samples beyond full scale are clipped.
std::string FormatWav(const Audio& audio);
/// Atomically.
void WriteWav(const std::string& path, const Audio& audio);

/// From the 16-bit scale to that of the installed API.
Audio AtUnitScale(Audio audio);

/// Keeps the timing. Costs nothing if the rate is already right.
Audio Resample(Audio audio, int sample_rate);

/// Whether the audio lacks the band above 4 kHz or so that a wide-band model relies on, because of
/// its sample rate or of what it went through before it was saved.
bool IsTelephoneBand(const Audio& audio);

}  // namespace meant
