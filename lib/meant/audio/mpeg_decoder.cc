#include "meant/audio/mpeg_decoder.h"

#include <fcntl.h>
#include <mpg123.h>

#include <cstdio>
#include <utility>

#include "meant/base/error.h"

namespace meant {
namespace {

// Through stdio, since libmpg123 makes two small reads for each frame that a seek passes.
ssize_t ReadBuffered(void* file, void* data, std::size_t size) {
  return static_cast<ssize_t>(std::fread(data, 1, size, static_cast<std::FILE*>(file)));
}

off_t SeekBuffered(void* file, off_t offset, int whence) {
  auto* stream = static_cast<std::FILE*>(file);
  return fseeko(stream, offset, whence) == 0 ? ftello(stream) : -1;
}

class MpegDecoder final : public AudioDecoder {
 public:
  explicit MpegDecoder(std::string name) : name_(std::move(name)) {}

  bool Open(const Descriptor& file) {
    // A frame may keep its bits in this many before it, at the lowest bit rate.
    constexpr int kReservoirFrames = 100;
    constexpr int kNoLimit = -1;
    file_.reset(fdopen(fcntl(file.get(), F_DUPFD_CLOEXEC, 0), "rb"));
    if (!file_ || !mpeg_) return false;
    mpg123_param(mpeg_.get(), MPG123_FLAGS,
                 MPG123_QUIET | MPG123_FORCE_FLOAT | MPG123_GAPLESS | MPG123_SKIP_ID3V2 |
                     MPG123_NO_PEEK_END | MPG123_FORCE_SEEKABLE,
                 0);
    mpg123_param(mpeg_.get(), MPG123_PREFRAMES, kReservoirFrames, 0);
    mpg123_param(mpeg_.get(), MPG123_RESYNC_LIMIT, kNoLimit, 0);
    mpg123_replace_reader_handle(mpeg_.get(), ReadBuffered, SeekBuffered, nullptr);
    std::rewind(file_.get());
    int encoding = 0;
    if (mpg123_open_handle(mpeg_.get(), file_.get()) != MPG123_OK ||
        mpg123_getformat(mpeg_.get(), &sample_rate_, &channels_, &encoding) != MPG123_OK) {
      return false;
    }
    // Not having seen the end, it can only have this from a Xing tag. Other files may follow.
    least_frames_ = mpg123_length(mpeg_.get());
    return encoding == MPG123_ENC_FLOAT_32;
  }

  int sample_rate() const override { return static_cast<int>(sample_rate_); }
  int channels() const override { return channels_; }
  std::optional<std::int64_t> declared_frames() const override {
    return least_frames_ > 0 ? std::optional(least_frames_) : std::nullopt;
  }

  bool Seek(std::int64_t frame) override {
    if (frame >= least_frames_ && mpg123_scan(mpeg_.get()) != MPG123_OK) throw Damage();
    if (frame >= mpg123_length(mpeg_.get())) return false;
    if (mpg123_seek(mpeg_.get(), frame, SEEK_SET) != frame) throw Damage();
    position_ = frame;
    return true;
  }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    // Writers differ in whether they count the tag's own block of 1,152 frames, and the last.
    constexpr int kMostMiscounted = 2 * 1152;
    const std::size_t frame_size = channels_ * sizeof(float);
    const auto count =
        static_cast<std::int64_t>(ReadOwnFormat(samples, frames * frame_size) / frame_size);
    position_ += count;
    if (count == 0 && position_ + kMostMiscounted < least_frames_) throw Damage();
    return count;
  }

 private:
  /// A tag between two files may hold what looks like a frame of another format.
  std::size_t ReadOwnFormat(float* samples, std::size_t room) {
    // No file is so short, with the frames that an encoder adds at its ends.
    constexpr int kMostFalseFrames = 3;
    for (const off_t first = mpg123_tellframe(mpeg_.get());
         mpg123_tellframe(mpeg_.get()) - first <= kMostFalseFrames;) {
      std::size_t size = 0;
      const bool was_foreign = is_foreign_;
      const bool changes = mpg123_read(mpeg_.get(), samples, room, &size) == MPG123_NEW_FORMAT;
      if (changes) {
        long rate = 0;
        int channels = 0;
        mpg123_getformat(mpeg_.get(), &rate, &channels, nullptr);
        is_foreign_ = rate != sample_rate_ || channels != channels_;
      }
      if (size > 0 ? !was_foreign : !changes) return size;
    }
    throw InputError(name_,
                     "joins MP3 files that differ in their rate or channels; give them apart");
  }

  InputError Damage() const { return {name_, kAudioCutShort}; }

  std::string name_;
  std::unique_ptr<std::FILE, decltype(&std::fclose)> file_{nullptr, &std::fclose};
  std::unique_ptr<mpg123_handle, decltype(&mpg123_delete)> mpeg_{mpg123_new(nullptr, nullptr),
                                                                 &mpg123_delete};
  long sample_rate_ = 0;
  int channels_ = 0;
  std::int64_t least_frames_ = 0;
  std::int64_t position_ = 0;
  bool is_foreign_ = false;
};

}  // namespace

std::unique_ptr<AudioDecoder> OpenMpegDecoder(const Descriptor& file, const std::string& name) {
  auto decoder = std::make_unique<MpegDecoder>(name);
  return decoder->Open(file) ? std::move(decoder) : nullptr;
}

}  // namespace meant
