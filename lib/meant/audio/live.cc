#include "meant/audio/live.h"

#include <fcntl.h>
#include <sndfile.h>

#include <algorithm>
#include <array>
#include <limits>
#include <memory>
#include <utility>

#include "meant/base/binary.h"
#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant {
namespace {

/// A pipe, and the bytes that have come through it and are not yet used.
class Inbox {
 public:
  Inbox(Descriptor input, std::string name) : input_(std::move(input)), name_(std::move(name)) {
    // Half a minute of room, so that a recorder loses nothing while we recognise a sentence.
    fcntl(input_.get(), F_SETPIPE_SZ, 1 << 20);
  }

  /// All that has arrived: `least` bytes or more, unless the input has ended.
  std::string_view Await(std::size_t least) {
    std::array<char, 1 << 14> block;
    while (bytes_.size() < least && !ended_) {
      const std::size_t size = ReadSome(input_, block.data(), block.size(), name_);
      bytes_.append(block.data(), size);
      ended_ = size == 0;
    }
    return bytes_;
  }
  void Drop(std::size_t size) { bytes_.erase(0, size); }

  std::string TakeFromHeader(std::size_t size) {
    std::string bytes(Await(size).substr(0, size));
    if (bytes.size() < size) Fail("the WAV header is cut short");
    Drop(size);
    return bytes;
  }
  [[noreturn]] void Fail(const std::string& cause) const { throw InputError(name_, cause); }

 private:
  Descriptor input_;
  std::string name_;
  std::string bytes_;
  bool ended_ = false;
};

struct Layout {
  int sample_rate;
  int channels = 1;
  /// One of libsndfile's subtypes.
  int encoding = SF_FORMAT_PCM_16;
  int sample_size = 2;
  /// Of all samples. A writer to a pipe has to guess it.
  std::optional<std::size_t> declared_size = std::nullopt;
};

std::uint32_t Field(std::string_view bytes, std::size_t offset, std::size_t size) {
  return offset + size <= bytes.size() ? LittleEndian(bytes.substr(offset, size)) : 0;
}

Layout ParseFormatChunk(std::string_view chunk, const Inbox& in) {
  struct Encoding {
    std::uint32_t tag;
    int size;
    int subtype;
  };
  static constexpr std::array<Encoding, 8> kEncodings{{{1, 1, SF_FORMAT_PCM_U8},
                                                       {1, 2, SF_FORMAT_PCM_16},
                                                       {1, 3, SF_FORMAT_PCM_24},
                                                       {1, 4, SF_FORMAT_PCM_32},
                                                       {3, 4, SF_FORMAT_FLOAT},
                                                       {3, 8, SF_FORMAT_DOUBLE},
                                                       {6, 1, SF_FORMAT_ALAW},
                                                       {7, 1, SF_FORMAT_ULAW}}};
  constexpr std::uint32_t kExtensible = 0xFFFE;
  const std::uint32_t tag = Field(chunk, Field(chunk, 0, 2) == kExtensible ? 24 : 0, 2);
  const auto channels = static_cast<int>(Field(chunk, 2, 2));
  const auto frame_size = static_cast<int>(Field(chunk, 12, 2));
  for (const Encoding& each : kEncodings) {
    if (each.tag != tag || each.size * channels != frame_size) continue;
    return {static_cast<int>(Field(chunk, 4, 4)), channels, each.subtype, each.size};
  }
  in.Fail(
      "this WAV stream is compressed or damaged; live audio must be PCM, float, µ-law or A-law");
}

bool StartsWav(Inbox& in) {
  const std::string_view start = in.Await(12);
  return start.size() >= 12 && (StartsWith(start, "RIFF") || StartsWith(start, "RF64")) &&
         start.substr(8, 4) == "WAVE";
}

Layout ReadWavHeader(Inbox& in) {
  constexpr std::size_t kLargestHeader = 16 << 20;
  std::optional<Layout> layout;
  for (std::size_t total = in.TakeFromHeader(12).size();;) {
    const std::string header = in.TakeFromHeader(8);
    const std::size_t size = Field(header, 4, 4);
    if (StartsWith(header, "data") && layout) {
      layout->declared_size = size;
      return *layout;
    }
    total += header.size() + size;
    if (total > kLargestHeader || StartsWith(header, "data")) in.Fail("the WAV header is damaged");
    const std::string chunk = in.TakeFromHeader(size + size % 2);
    if (StartsWith(header, "fmt ")) layout = ParseFormatChunk(chunk, in);
  }
}

/// libsndfile only converts the samples: given the pipe, it would wait for a whole block.
class LiveDecoder final : public AudioDecoder {
 public:
  LiveDecoder(Inbox in, const Layout& layout) : in_(std::move(in)), layout_(layout) {
    SF_INFO info{};
    info.samplerate = layout.sample_rate;
    info.channels = layout.channels;
    info.format = SF_FORMAT_RAW | SF_ENDIAN_LITTLE | layout.encoding;
    SF_VIRTUAL_IO io{[](void*) { return std::numeric_limits<sf_count_t>::max() / 2; },
                     [](sf_count_t offset, int, void*) { return offset; }, HandOver, nullptr,
                     [](void*) { return sf_count_t{0}; }};
    sound_.reset(sf_open_virtual(&io, SFM_READ, &info, &arrived_));
    if (!sound_) in_.Fail("its sample rate or number of channels is impossible");
  }

  int sample_rate() const override { return layout_.sample_rate; }
  int channels() const override { return layout_.channels; }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    const std::size_t frame_size = std::size_t{1} * layout_.channels * layout_.sample_size;
    std::optional<std::size_t>& left = layout_.declared_size;
    if (left && *left < frame_size) {
      if (TagsFollow(*left)) return 0;
      left.reset();
    }
    arrived_ = in_.Await(frame_size).substr(0, left.value_or(std::string_view::npos));
    frames = std::min<std::int64_t>(frames, arrived_.size() / frame_size);
    frames = sf_readf_float(sound_.get(), samples, frames);
    in_.Drop(frames * frame_size);
    if (left) *left -= frames * frame_size;
    return frames;
  }

 private:
  static sf_count_t HandOver(void* data, sf_count_t size, void* arrived) {
    auto& bytes = *static_cast<std::string_view*>(arrived);
    const std::size_t count = bytes.copy(static_cast<char*>(data), size);
    bytes.remove_prefix(count);
    return static_cast<sf_count_t>(count);
  }

  /// Whether the declared end is the real one, as when a whole file is piped in.
  bool TagsFollow(std::size_t skipped) {
    const std::string_view next = in_.Await(skipped + 5).substr(0, skipped + 5);
    const auto names = {"LIST", "id3 ", "ID3 ", "cue ", "smpl", "bext", "iXML", "_PMX", "JUNK"};
    return std::any_of(names.begin(), names.end(),
                       [&](const char* name) { return next.find(name) != std::string_view::npos; });
  }

  Inbox in_;
  Layout layout_;
  std::string_view arrived_;
  std::unique_ptr<SNDFILE, decltype(&sf_close)> sound_{nullptr, &sf_close};
};

}  // namespace

AudioStream OpenLiveAudio(Descriptor input, const std::string& name, int raw_sample_rate,
                          bool noise_reference) {
  Inbox in(std::move(input), name);
  if (in.Await(1).empty()) in.Fail("is empty");
  const bool is_wav = StartsWav(in);
  if (!is_wav && raw_sample_rate == 0) {
    in.Fail(
        "is not a WAV stream; give --raw-rate for bare 16-bit samples, or /dev/stdin for a "
        "whole file in another format");
  }
  const Layout layout = is_wav ? ReadWavHeader(in) : Layout{raw_sample_rate};
  AudioSource source(name);
  source.noise_reference = noise_reference;
  return {std::make_unique<LiveDecoder>(std::move(in), layout), source};
}

}  // namespace meant
