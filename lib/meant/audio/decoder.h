// Turns a file, pipe or command into samples. Use it through audio/stream.h.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "meant/audio/audio.h"
#include "meant/base/error.h"

namespace meant {

inline constexpr const char* kAudioCutShort = "the audio is cut short or damaged";

/// A file that its writer sends out as it goes, as a browser does WebM, ends in the middle of a
/// block. The samples up to there were sound.
class BrokenOff : public InputError {
 public:
  explicit BrokenOff(const std::string& name) : InputError(name, kAudioCutShort) {}
};

class AudioDecoder {
 public:
  virtual ~AudioDecoder() = default;

  virtual int sample_rate() const = 0;
  virtual int channels() const = 0;
  /// How many frames, of one sample for each channel, the file claims to hold.
  virtual std::optional<std::int64_t> declared_frames() const { return std::nullopt; }
  /// Moves to a frame before the first Read, or returns false and stays at the start.
  virtual bool Seek(std::int64_t /*frame*/) { return false; }
  /// Fills `samples` with up to `frames` interleaved frames of full scale 1, and returns how many.
  /// At the end it returns 0, once, or throws InputError if the end came too soon.
  virtual std::int64_t Read(float* samples, std::int64_t frames) = 0;
};

/// Tries libsndfile or libmpg123, then FFmpeg. Ignores the source's start and end. Throws
/// InputError.
std::unique_ptr<AudioDecoder> OpenDecoder(const AudioSource& source);

}  // namespace meant
