// What an audio file's framing says, in the cases that the decoders pass over in silence.
#pragma once

#include <cstdint>
#include <functional>
#include <string>

#include "meant/base/files.h"

namespace meant {

inline constexpr const char* kWebmFormat = "WebM or Matroska";

struct Container {
  /// The format's name, such as "WAV"; empty if it is none that we know.
  std::string format;
  /// The file ends before the end that it declares.
  bool cut_short = false;
  /// MP3 or an earlier layer, bare or in a WAV file.
  bool holds_mpeg_audio = false;
  /// Where the writer did not go back to fill in the last size of the samples: what belongs there.
  std::int64_t patch_offset = 0;
  std::string patch;
};

/// `file` must be seekable, and `size` bytes long. Its position is left alone.
Container InspectContainer(const Descriptor& file, std::int64_t size);

struct OggPage {
  std::int64_t begin;
  std::int64_t end;
  bool begins_stream;
  bool ends_stream;
};

/// The whole and undamaged pages from byte `from` on, as libogg finds them.
void ForEachOggPage(const Descriptor& file, std::int64_t from,
                    const std::function<void(const OggPage&)>& visit);

/// Fewer bytes than were asked for at the end of the file, or on an error.
std::string ReadAt(const Descriptor& file, std::int64_t offset, std::size_t size);

/// Whether the name ends as those of audio and video files do.
bool HasAudioExtension(const std::string& path);
/// Whether `path` is a regular file that starts as an audio format does.
bool LooksLikeAudio(const std::string& path);

}  // namespace meant
