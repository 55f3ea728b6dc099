#include "meant/audio/joined_files.h"

#include <algorithm>
#include <array>
#include <optional>

#include "meant/audio/container.h"
#include "meant/audio/resampler.h"
#include "meant/audio/stream.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using Joins = std::vector<std::int64_t>;

Joins WavJoins(const Descriptor& file, std::int64_t size) {
  Joins joins;
  for (std::int64_t at = 0; ReadAt(file, at = EndOfWav(file, at, size), 4) == "RIFF";)
    joins.push_back(at);
  return joins;
}

/// A file starts with the first page of each of its streams.
Joins OggJoins(const Descriptor& file) {
  constexpr std::size_t kHeaderSize = 27, kMostSegments = 255;
  constexpr int kFirstPageFlag = 2;
  Joins joins;
  bool was_first = true;
  for (std::int64_t at = 0;;) {
    const std::string page = ReadAt(file, at, kHeaderSize + kMostSegments);
    if (page.size() < kHeaderSize || !StartsWith(page, "OggS")) return joins;
    const bool is_first = (page[5] & kFirstPageFlag) != 0;
    if (is_first && !was_first) joins.push_back(at);
    was_first = is_first;
    at += kHeaderSize;
    for (const char length :
         page.substr(kHeaderSize, static_cast<unsigned char>(page[kHeaderSize - 1])))
      at += 1 + static_cast<unsigned char>(length);
  }
}

/// A file starts with its mark, and the header of a block of stream information.
Joins FlacJoins(const Descriptor& file, std::int64_t size) {
  constexpr std::size_t kBlock = 1 << 16, kStartSize = 8;
  constexpr std::uint32_t kLastBlockFlag = 1U << 31, kStreamInfo = 34;
  Joins starts;
  for (std::int64_t at = 0; at < size; at += kBlock) {
    const std::string bytes = ReadAt(file, at, kBlock + kStartSize - 1);
    for (std::size_t n = 0; (n = bytes.find("fLaC", n)) != bytes.npos; ++n) {
      if (n + kStartSize <= bytes.size() &&
          (BigEndian(bytes.substr(n + 4, 4)) & ~kLastBlockFlag) == kStreamInfo)
        starts.push_back(at + static_cast<std::int64_t>(n));
    }
  }
  if (!starts.empty()) starts.erase(starts.begin());
  return starts;
}

struct Mp3Frame {
  int size;
  /// The sample rate, and whether it is mono.
  std::pair<int, bool> form;
  /// If it is a Xing or Info tag: how many frames follow, or 0 if it does not say.
  std::optional<std::int64_t> announced{};
};

std::optional<Mp3Frame> ParseMp3Frame(const std::string& bytes) {
  constexpr std::array<std::array<int, 15>, 2> kKilobits{
      {{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160},
       {0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320}}};
  constexpr std::array kRates{44100, 48000, 32000};
  if (bytes.size() < 4) return std::nullopt;
  const auto header = static_cast<std::uint32_t>(BigEndian(bytes.substr(0, 4)));
  const unsigned version = header >> 19 & 3, bits = header >> 12 & 15, rate = header >> 10 & 3;
  if ((header & 0xFFE60000) != 0xFFE20000 || version == 1 || bits == 0 || bits == 15 || rate == 3)
    return std::nullopt;
  const bool is_mpeg1 = version == 3, is_mono = (header >> 6 & 3) == 3;
  const int hertz = kRates[rate] / (is_mpeg1 ? 1 : version == 2 ? 2 : 4);
  Mp3Frame frame{(is_mpeg1 ? 144000 : 72000) * kKilobits[is_mpeg1 ? 1 : 0][bits] / hertz +
                     static_cast<int>(header >> 9 & 1),
                 {hertz, is_mono}};
  const std::size_t tag = 4 + (is_mpeg1 ? (is_mono ? 17 : 32) : (is_mono ? 9 : 17));
  if (bytes.size() >= tag + 12 && IsAmong(bytes.substr(tag, 4), "Xing Info"))
    frame.announced = (bytes[tag + 7] & 1) != 0 ? BigEndian(bytes.substr(tag + 8, 4)) : 0;
  return frame;
}

/// Past bytes that are no frame, such as an APE tag or damage: where frames next follow one
/// another.
std::optional<std::int64_t> NextMp3Frames(const Descriptor& file, std::int64_t from) {
  constexpr int kBlock = 1 << 16, kFramesInARow = 3;
  const auto starts_frames = [&](std::int64_t at) {
    for (int n = 0; n < kFramesInARow; ++n) {
      const std::optional<Mp3Frame> frame = ParseMp3Frame(ReadAt(file, at, 4));
      if (!frame) return false;
      at += frame->size;
    }
    return true;
  };
  for (std::string bytes; !(bytes = ReadAt(file, from, kBlock)).empty(); from += kBlock) {
    for (int n = 0; n < Size(bytes); ++n) {
      if (bytes[n] == '\xFF' && starts_frames(from + n)) return from + n;
    }
  }
  return std::nullopt;
}

/// A file starts with a tag, with another form, or where the one before has had all its frames.
Joins Mp3Joins(const Descriptor& file) {
  constexpr int kOldTagSize = 128;
  Joins joins;
  std::optional<Mp3Frame> last;
  std::int64_t frames_left = -1;
  // An old tag ends a file, and a new one starts it.
  for (std::int64_t at = 0, end_of_last = 0;;) {
    const std::string bytes = ReadAt(file, at, 48);
    if (StartsWith(bytes, "TAG")) {
      end_of_last = at += kOldTagSize;
    } else if (StartsWith(bytes, "ID3") && EndOfId3Tags(file, at) > at) {
      at = EndOfId3Tags(file, at);
    } else if (const std::optional<Mp3Frame> frame = ParseMp3Frame(bytes)) {
      // Writers differ by a frame in what they count, so one alone is no new file.
      const bool is_beyond = frames_left == 0 && ParseMp3Frame(ReadAt(file, at + frame->size, 4));
      if (last && (frame->announced || frame->form != last->form || is_beyond))
        joins.push_back(end_of_last);
      frames_left = frame->announced > 0 ? *frame->announced : frames_left - 1;
      end_of_last = at += (last = frame)->size;
    } else if (const auto next = last ? NextMp3Frames(file, at) : std::nullopt) {
      end_of_last = at = *next;
    } else {
      return joins;
    }
  }
}

class JoinedDecoder final : public AudioDecoder {
 public:
  JoinedDecoder(int count, std::function<std::unique_ptr<AudioDecoder>(int)> open, std::string name)
      : count_(count), open_(std::move(open)), name_(std::move(name)) {
    OpenNext();
  }

  int sample_rate() const override { return rate_; }
  int channels() const override { return 1; }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    while (waiting_.empty() && part_) DecodeBlock();
    frames = std::min<std::int64_t>(frames, Size(waiting_));
    std::transform(waiting_.begin(), waiting_.begin() + frames, samples,
                   [](float sample) { return sample / kFullScale; });
    waiting_.erase(waiting_.begin(), waiting_.begin() + frames);
    return frames;
  }

 private:
  void OpenNext() {
    part_.reset();
    if (opened_ == count_) return;
    part_.emplace(open_(opened_++), name_);
    if (rate_ == 0) rate_ = part_->sample_rate();
    resampler_.emplace(part_->sample_rate(), rate_);
  }

  void DecodeBlock() {
    const Span<const float> block = part_->Read();
    if (!block.empty()) return resampler_->Push(block, waiting_);
    resampler_->Finish(waiting_);
    OpenNext();
  }

  int count_;
  std::function<std::unique_ptr<AudioDecoder>(int)> open_;
  std::string name_;
  int opened_ = 0;
  int rate_ = 0;
  std::optional<AudioStream> part_;
  std::optional<Resampler> resampler_;
  std::vector<float> waiting_;
};

}  // namespace

std::int64_t EndOfWav(const Descriptor& file, std::int64_t begin, std::int64_t size) {
  const std::string header = ReadAt(file, begin, 8);
  if (header.size() < 8 || !StartsWith(header, "RIFF")) return size;
  const auto length = static_cast<std::int64_t>(LittleEndian(header.substr(4)));
  return length == 0 ? size : std::min(size, begin + 8 + length + length % 2);
}

Joins FindJoins(const Descriptor& file, std::int64_t size, const std::string& format) {
  return format == "WAV"    ? WavJoins(file, size)
         : format == "Ogg"  ? OggJoins(file)
         : format == "FLAC" ? FlacJoins(file, size)
         : format == "MP3"  ? Mp3Joins(file)
                            : Joins();
}

std::unique_ptr<AudioDecoder> DecodeInTurn(int count,
                                           std::function<std::unique_ptr<AudioDecoder>(int)> open,
                                           const std::string& name) {
  return std::make_unique<JoinedDecoder>(count, std::move(open), name);
}

}  // namespace meant
