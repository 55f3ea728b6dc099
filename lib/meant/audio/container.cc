#include "meant/audio/container.h"

#include <fcntl.h>
#include <ogg/ogg.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <memory>
#include <optional>
#include <string_view>

#include "meant/base/binary.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using Offset = std::int64_t;

/// Where the ID3v2 tags that start at `offset` end, if there are any; or else `offset`.
Offset EndOfId3Tags(const Descriptor& file, Offset offset) {
  constexpr int kHeaderSize = 10, kHasFooter = 0x10;
  for (;;) {
    const std::string header = ReadAt(file, offset, kHeaderSize);
    if (header.size() < kHeaderSize || !StartsWith(header, "ID3")) return offset;
    Offset size = 0;
    for (const char byte : header.substr(6)) size = size << 7 | (byte & 0x7F);
    offset += kHeaderSize + size + ((header[5] & kHasFooter) != 0 ? kHeaderSize : 0);
  }
}

std::string FormatName(const Descriptor& file) {
  struct Signature {
    std::size_t offset;
    std::string_view magic;
    const char* format;
  };
  static constexpr std::array<Signature, 20> kSignatures{{
      {0, "RF64", "RF64"},
      {0, "RIFX", "big-endian WAV"},
      {8, "WAVE", "WAV"},
      {8, "AIFF", "AIFF"},
      {8, "AIFC", "AIFF"},
      {0, "caff", "CAF"},
      {0, "fLaC", "FLAC"},
      {0, "OggS", "Ogg"},
      {0, "NIST_1A", "SPHERE"},
      {0, ".snd", "AU"},
      {0, "ID3", "MP3"},
      {4, "ftyp", "M4A or MP4"},
      {0, "\x1A\x45\xDF\xA3", kWebmFormat},
      {0, "#!AMR", "AMR"},
      {0, "\x30\x26\xB2\x75", "WMA"},
      {0, "wvpk", "WavPack"},
      {0, {"\0\0\1\xBA", 4}, "MPEG"},
      {8, "AVI ", "AVI"},
      {0, "FLV\1", "FLV"},
      {0, "\x06\x0E\x2B\x34", "MXF"},
  }};
  std::string start = ReadAt(file, 0, 16);
  start.resize(16);
  for (const auto& [offset, magic, format] : kSignatures) {
    if (start.compare(offset, magic.size(), magic) == 0) return format;
  }
  const std::uint64_t frame_sync = BigEndian(start.substr(0, 2));
  if ((frame_sync & 0xFFF6) == 0xFFF0) return "AAC";
  if ((frame_sync & 0xFFE6) == 0xFFE2) return "MP3";
  return "";
}

/// How a format lays out its chunks: each is a name of four bytes, a size, and that many bytes.
struct ChunkLayout {
  Offset first;
  int size_bytes;
  std::uint64_t (*decode)(std::string_view);
  bool padded_to_even;
};

constexpr ChunkLayout kWavChunks{12, 4, LittleEndian, true};
constexpr ChunkLayout kAiffChunks{12, 4, BigEndian, true};
constexpr ChunkLayout kCafChunks{8, 8, BigEndian, false};

struct Chunk {
  Offset body;
  std::uint64_t size;
};

std::optional<Chunk> FindChunk(const Descriptor& file, Offset size, const ChunkLayout& layout,
                               std::string_view name) {
  const int header_size = 4 + layout.size_bytes;
  for (Offset offset = layout.first; offset + header_size <= size;) {
    std::string header = ReadAt(file, offset, header_size);
    header.resize(header_size);
    const Chunk chunk{offset + header_size, layout.decode(header.substr(4))};
    if (StartsWith(header, name)) return chunk;
    if (header[0] == '\0' || chunk.size > static_cast<std::uint64_t>(size)) break;
    offset = chunk.body + static_cast<Offset>(chunk.size + (layout.padded_to_even & chunk.size));
  }
  return std::nullopt;
}

/// Writers to a pipe declare the largest size they dare: just about 2^31 or 2^32, or all ones.
bool IsPlaceholder(std::uint64_t size) {
  return (size >= 0x7E000000 && size <= 0x80000100) || (size >= 0xFFFF0000 && size <= 0xFFFFFFFF) ||
         size == ~std::uint64_t{0};
}

bool RunsPast(const Chunk& chunk, Offset size) {
  return chunk.size > static_cast<std::uint64_t>(size - chunk.body) && !IsPlaceholder(chunk.size);
}

/// Whether the samples go on past their declared size, as they do when a recorder that updates the
/// header now and then is stopped in between. Otherwise a chunk or a tag follows, or some padding.
bool IsUnderstated(const Descriptor& file, const Chunk& samples, Offset size) {
  constexpr Offset kMostPadding = 512;
  if (samples.size > static_cast<std::uint64_t>(size - samples.body)) return false;
  const Offset end = samples.body + static_cast<Offset>(samples.size);
  if (samples.size > 0 && size - end <= kMostPadding) return false;
  const auto starts_no_chunk = [&](Offset at) {
    const std::string header = ReadAt(file, at, 8);
    return header.size() < 8 ||
           !Every(header.substr(0, 4), [](char c) { return c >= ' ' && c <= '~'; }) ||
           LittleEndian(header.substr(4)) > static_cast<std::uint64_t>(size - at);
  };
  // Not every writer pads an odd size.
  return starts_no_chunk(end) && starts_no_chunk(end + static_cast<Offset>(samples.size % 2)) &&
         EndOfId3Tags(file, end) != size;
}

void InspectWav(const Descriptor& file, Offset size, Container& container) {
  const auto samples = FindChunk(file, size, kWavChunks, "data");
  if (!samples) return;
  container.cut_short = RunsPast(*samples, size);
  constexpr std::uint64_t kMp3Codec = 0x55;
  if (const auto form = FindChunk(file, size, kWavChunks, "fmt "))
    container.holds_mpeg_audio = LittleEndian(ReadAt(file, form->body, 2)) == kMp3Codec;
  const bool beyond_end = samples->size > static_cast<std::uint64_t>(size - samples->body);
  if (beyond_end || IsUnderstated(file, *samples, size)) {
    container.patch_offset = samples->body - 4;
    container.patch = ToLittleEndian(std::min<Offset>(size - samples->body, 0xFFFFFFFF), 4);
  }
}

void InspectRf64(const Descriptor& file, Offset size, Container& container) {
  constexpr Offset kSizeOfSamples = 28;  // in the ds64 chunk, which comes first
  const auto samples = FindChunk(file, size, kWavChunks, "data");
  if (!samples) return;
  const std::uint64_t declared = LittleEndian(ReadAt(file, kSizeOfSamples, 8));
  container.cut_short = RunsPast({samples->body, declared}, size);
  if (IsUnderstated(file, {samples->body, declared}, size)) {
    container.patch_offset = kSizeOfSamples;
    container.patch = ToLittleEndian(size - samples->body, 8);
  }
}

void InspectCaf(const Descriptor& file, Offset size, Container& container) {
  const auto samples = FindChunk(file, size, kCafChunks, "data");
  if (!samples) return;
  container.cut_short = RunsPast(*samples, size);
  if (samples->size == ~std::uint64_t{0}) {
    container.patch_offset = samples->body - 8;
    container.patch = ToLittleEndian(size - samples->body, 8);
    std::reverse(container.patch.begin(), container.patch.end());
  }
}

bool AiffIsCutShort(const Descriptor& file, Offset size) {
  const auto samples = FindChunk(file, size, kAiffChunks, "SSND");
  return samples && RunsPast(*samples, size);
}

bool AuIsCutShort(const Descriptor& file, Offset size) {
  const auto body = static_cast<Offset>(BigEndian(ReadAt(file, 4, 4)));
  return body > size || RunsPast({body, BigEndian(ReadAt(file, 8, 4))}, size);
}

bool SphereIsCutShort(const Descriptor& file, Offset size) {
  constexpr int kHeaderSize = 1024;
  std::string header = ReadAt(file, 0, kHeaderSize);
  if (header.find("embedded-") != std::string::npos) return false;  // compressed
  std::replace(header.begin(), header.end(), '\n', ' ');
  const std::vector<std::string> words = SplitWords(header);
  double declared = 1;
  for (const char* key : {"sample_count", "sample_n_bytes", "channel_count"}) {
    const auto found = std::find(words.begin(), words.end(), key);  // then a type, then the value
    declared *= words.end() - found > 2 ? ParseDouble(found[2]).value_or(0) : 0;
  }
  return kHeaderSize + declared > static_cast<double>(size);
}

/// Whether no page near the end of the file either ends where the file does or ends the stream.
bool OggIsCutShort(const Descriptor& file, Offset size) {
  constexpr Offset kLargestPage = 65307;
  bool is_whole = false;
  ForEachOggPage(file, std::max<Offset>(size - kLargestPage, 0),
                 [&](const OggPage& page) { is_whole |= page.end == size || page.ends_stream; });
  return !is_whole;
}

/// MPEG audio has no signature but the start of its first frame.
bool StartsWithMpegFrame(const Descriptor& file) {
  constexpr std::uint64_t kSync = 0xFFE0, kLayer = 6;
  const std::uint64_t start = BigEndian(ReadAt(file, EndOfId3Tags(file, 0), 2));
  return (start & kSync) == kSync && (start & kLayer) != 0;
}

}  // namespace

std::string ReadAt(const Descriptor& file, Offset offset, std::size_t size) {
  std::string bytes(size, '\0');
  bytes.resize(std::max<ssize_t>(pread(file.get(), bytes.data(), size, offset), 0));
  return bytes;
}

void ForEachOggPage(const Descriptor& file, Offset from,
                    const std::function<void(const OggPage&)>& visit) {
  constexpr int kBlock = 1 << 16;
  ogg_sync_state state;
  ogg_sync_init(&state);
  const std::unique_ptr<ogg_sync_state, decltype(&ogg_sync_clear)> sync(&state, &ogg_sync_clear);
  std::string bytes;
  for (Offset read = from; !(bytes = ReadAt(file, read, kBlock)).empty(); read += kBlock) {
    bytes.copy(ogg_sync_buffer(sync.get(), kBlock), kBlock);
    ogg_sync_wrote(sync.get(), Size(bytes));
    ogg_page page;
    // A negative size is of bytes that are no page.
    while (const long size = ogg_sync_pageseek(sync.get(), &page)) {
      if (size > 0) visit({from, from + size, ogg_page_bos(&page) != 0, ogg_page_eos(&page) != 0});
      from += std::abs(size);
    }
  }
}

Container InspectContainer(const Descriptor& file, std::int64_t size) {
  Container container;
  container.format = FormatName(file);
  const std::string& format = container.format;
  if (format == "WAV") InspectWav(file, size, container);
  if (format == "RF64") InspectRf64(file, size, container);
  if (format == "AIFF") container.cut_short = AiffIsCutShort(file, size);
  if (format == "CAF") InspectCaf(file, size, container);
  if (format == "AU") container.cut_short = AuIsCutShort(file, size);
  if (format == "SPHERE") container.cut_short = SphereIsCutShort(file, size);
  if (format == "Ogg") container.cut_short = OggIsCutShort(file, size);
  if (format == "MP3" || format.empty()) container.holds_mpeg_audio = StartsWithMpegFrame(file);
  return container;
}

bool HasAudioExtension(const std::string& path) {
  return IsAmong(ExtensionOf(path),
                 ".wav .wave .flac .ogg .oga .opus .mp3 .mp2 .m4a .m4b .aac .ac3 .webm .weba .aif "
                 ".aiff .aifc .caf .sph .au .w64 .rf64 .amr .awb .wma .wv .ape .mka .3gp .3ga "
                 ".mp4 .m4v .mov .mkv .avi .wmv .flv .ogv .mpg .mpeg .vob .mts .m2ts .mxf");
}

bool LooksLikeAudio(const std::string& path) {
  const Descriptor file(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC));
  return file && !FormatName(file).empty();
}

}  // namespace meant
