#include "meant/audio/joined_files.h"

#include <algorithm>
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

/// A file starts with the first page of each of its streams. libvorbisfile and libopusfile would
/// follow a chain themselves, but not one that repeats a serial number, as `cat a.ogg a.ogg` does.
Joins OggJoins(const Descriptor& file) {
  Joins joins;
  bool was_first = true;
  ForEachOggPage(file, 0, [&](const OggPage& page) {
    if (page.begins_stream && !was_first) joins.push_back(page.begin);
    was_first = page.begins_stream;
  });
  return joins;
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
                            : Joins();
}

std::unique_ptr<AudioDecoder> DecodeInTurn(int count,
                                           std::function<std::unique_ptr<AudioDecoder>(int)> open,
                                           const std::string& name) {
  return std::make_unique<JoinedDecoder>(count, std::move(open), name);
}

}  // namespace meant
