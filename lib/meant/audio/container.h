// What an audio file's framing says, in the cases that libsndfile passes over in silence.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>

#include "meant/base/files.h"

namespace meant {

struct Container {
  /// The format's name, such as "WAV" or "WebM"; empty if it is none that we know.
  std::string format;
  /// The file ends before the end that it declares.
  bool cut_short = false;
  /// For a WAV file whose writer could not go back to fill in the size of its samples: the offset
  /// of those four bytes.
  std::optional<std::int64_t> unknown_size_at;
};

/// `file` must be seekable, and `size` bytes long. Its position is left alone.
Container InspectContainer(const Descriptor& file, std::int64_t size);

/// Whether `path` is a regular file that starts as an audio format does.
bool LooksLikeAudio(const std::string& path);

}  // namespace meant
