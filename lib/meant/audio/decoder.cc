#include "meant/audio/decoder.h"

#include <sndfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <set>
#include <tuple>
#include <utility>

#include "meant/audio/container.h"
#include "meant/audio/joined_files.h"
#include "meant/audio/mpeg_decoder.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/process.h"

namespace meant {
namespace {

/// Copies a pipe to disk, because most formats need seeking and memory must stay bounded.
Descriptor Spool(const Descriptor& pipe, const std::string& name) {
  constexpr std::int64_t kLargest = std::int64_t{4} << 30;
  Descriptor file = MakeScratchFile();
  std::string block(1 << 16, '\0');
  std::int64_t total = 0;
  while (const std::size_t size = ReadSome(pipe, block.data(), block.size(), name)) {
    total += static_cast<std::int64_t>(size);
    if (total > kLargest) throw InputError(name, "gives more than the limit of 4 GiB for a pipe");
    WriteAll(file, {block.data(), size}, "a temporary copy of " + name);
  }
  return file;
}

std::string WithDetail(const std::string& cause, const std::string& detail) {
  return detail.empty() ? cause : cause + " (" + detail + ")";
}

Descriptor OpenSeekable(const AudioSource& source) {
  if (source.is_command) {
    ChildProcess shell({"/bin/sh", "-c", source.path}, Descriptor());
    Descriptor file = Spool(shell.output(), source.path);
    if (!shell.Wait()) {
      throw InputError(source.path, WithDetail("the command failed", shell.LastMessage()));
    }
    return file;
  }
  Descriptor file = OpenForReading(source.path);
  struct stat status {};
  const bool regular = fstat(file.get(), &status) == 0 && S_ISREG(status.st_mode);
  return regular ? std::move(file) : Spool(file, source.path);
}

/// A file as libsndfile sees it: with no name to guess from, and with an unknown size filled in.
struct MendedFile {
  int descriptor;
  sf_count_t size;
  Container container;
  sf_count_t position = 0;

  static MendedFile& Of(void* self) { return *static_cast<MendedFile*>(self); }
  static sf_count_t Length(void* self) { return Of(self).size; }
  static sf_count_t Tell(void* self) { return Of(self).position; }

  static sf_count_t Seek(sf_count_t offset, int whence, void* self) {
    MendedFile& file = Of(self);
    if (whence == SEEK_CUR) offset += file.position;
    if (whence == SEEK_END) offset += file.size;
    return offset < 0 ? -1 : file.position = offset;
  }

  static sf_count_t Read(void* data, sf_count_t count, void* self) {
    MendedFile& file = Of(self);
    count = std::max<sf_count_t>(pread(file.descriptor, data, count, file.position), 0);
    sf_count_t index = file.container.patch_offset - file.position;
    for (const char byte : file.container.patch) {
      if (index >= 0 && index < count) static_cast<char*>(data)[index] = byte;
      ++index;
    }
    file.position += count;
    return count;
  }
};

/// What the two decoders share: both end in libsndfile.
class SndfileDecoder : public AudioDecoder {
 public:
  int sample_rate() const override { return info_.samplerate; }
  int channels() const override { return info_.channels; }
  bool is_open() const { return sound_ != nullptr; }

 protected:
  SF_INFO info_{};
  std::unique_ptr<SNDFILE, decltype(&sf_close)> sound_{nullptr, &sf_close};
};

class FileDecoder : public SndfileDecoder {
 public:
  /// Takes `file` only if it can be opened.
  FileDecoder(Descriptor& file, std::int64_t size, const Container& container, std::string name)
      : name_(std::move(name)), view_{file.get(), size, container} {
    SF_VIRTUAL_IO io{MendedFile::Length, MendedFile::Seek, MendedFile::Read, nullptr,
                     MendedFile::Tell};
    sound_.reset(sf_open_virtual(&io, SFM_READ, &info_, &view_));
    if (sound_) file_ = std::move(file);
  }
  ~FileDecoder() override { sound_.reset(); }

  std::optional<std::int64_t> declared_frames() const override {
    return info_.frames == SF_COUNT_MAX ? std::nullopt : std::optional(info_.frames);
  }

  bool Seek(std::int64_t frame) override {
    if (info_.seekable == 0 || frame >= info_.frames) return false;
    // libsndfile misplaces a seek into the last page of Vorbis, so that page is read up to.
    constexpr std::int64_t kLongestVorbisPage = 1 << 20, kBlock = 1 << 12;
    const bool is_vorbis = (info_.format & SF_FORMAT_SUBMASK) == SF_FORMAT_VORBIS;
    position_ =
        is_vorbis ? std::clamp<std::int64_t>(info_.frames - kLongestVorbisPage, 0, frame) : frame;
    if (position_ > 0 && sf_seek(sound_.get(), position_, SEEK_SET) != position_)
      throw InputError(name_, kAudioCutShort);
    std::vector<float> skipped(kBlock * channels());
    while (position_ < frame) Read(skipped.data(), std::min(kBlock, frame - position_));
    return true;
  }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    const std::int64_t count = sf_readf_float(sound_.get(), samples, frames);
    position_ += count;
    if (count == 0 && position_ < declared_frames().value_or(0)) {
      throw InputError(name_, kAudioCutShort);
    }
    return count;
  }

 private:
  std::string name_;
  Descriptor file_;
  MendedFile view_;
  std::int64_t position_ = 0;
};

/// FFmpeg gets the open file and never its name, and may not treat it as a playlist, so nothing in
/// either can lead it to another file or to the network.
std::vector<std::string> FfmpegArguments() {
  const char* containers =
      "aac,ac3,aiff,amr,ape,asf,au,avi,caf,dv,eac3,flac,flv,matroska,mov,mp3,mpeg,mpegts,mxf,"
      "nistsphere,ogg,rm,shn,w64,wav,wtv,wv";
  // clang-format off
  return {"ffmpeg", "-nostdin", "-loglevel", "error", "-xerror",
          "-protocol_whitelist", "file", "-format_whitelist", containers, "-i", "file:/dev/stdin",
          "-vn", "-map_metadata", "-1", "-codec:a", "pcm_f32be", "-f", "au", "pipe:1"};
  // clang-format on
}

/// False for the formats that the libraries read, unless they are damaged.
bool NeedsFfmpeg(const std::string& format) {
  const std::set<std::string> native{"AIFF", "AU", "CAF", "FLAC", "MP3", "Ogg", "RF64", "WAV"};
  return native.count(format) == 0;
}

class FfmpegDecoder : public SndfileDecoder {
 public:
  FfmpegDecoder(const Descriptor& file, const std::string& format, std::string name)
      : name_(std::move(name)), is_webm_(format == kWebmFormat), ffmpeg_(FfmpegArguments(), file) {
    if (ffmpeg_.started()) {
      // Its own copy, because libsndfile closes the descriptor when it fails, whatever it is told.
      sound_.reset(sf_open_fd(dup(ffmpeg_.output().get()), SFM_READ, &info_, SF_TRUE));
    }
    if (sound_) return;
    if (format.empty()) throw InputError(name_, "is not audio in any format that can be read");
    if (ffmpeg_.started() || !NeedsFfmpeg(format)) {
      throw InputError(name_, "this " + format + " file is cut short, damaged or has no audio");
    }
    throw InputError(name_, "cannot read this " + format +
                                " file without FFmpeg; install it (apt install ffmpeg)");
  }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    const std::int64_t count = sf_readf_float(sound_.get(), samples, frames);
    if (count > 0) return count;
    sound_.reset();
    // It reports a WebM file that is cut short, but does not count that as a failure.
    if (ffmpeg_.Wait() && ffmpeg_.LastMessage().find("prematurely") == std::string::npos) return 0;
    if (is_webm_) throw BrokenOff(name_);
    throw InputError(name_, kAudioCutShort);
  }

 private:
  std::string name_;
  bool is_webm_;
  ChildProcess ffmpeg_;
};

class MemoryDecoder final : public AudioDecoder {
 public:
  explicit MemoryDecoder(const Audio& audio) : audio_(audio) {}

  int sample_rate() const override { return audio_.sample_rate; }
  int channels() const override { return 1; }
  std::optional<std::int64_t> declared_frames() const override { return audio_.samples.size(); }

  std::int64_t Read(float* samples, std::int64_t frames) override {
    frames = std::min(frames, *declared_frames() - position_);
    std::copy_n(audio_.samples.data() + position_, frames, samples);
    position_ += frames;
    return frames;
  }

 private:
  const Audio& audio_;
  std::int64_t position_ = 0;
};

Descriptor CopyOfPart(const Descriptor& file, std::int64_t begin, std::int64_t end,
                      const std::string& name) {
  constexpr std::int64_t kBlock = 1 << 20;
  Descriptor copy = MakeScratchFile();
  for (std::int64_t at = begin; at < end; at += kBlock)
    WriteAll(copy, ReadAt(file, at, std::min(kBlock, end - at)), "a temporary copy of " + name);
  return copy;
}

/// Finding them reads the whole file, and a long file is opened again for each of its segments.
const std::vector<std::int64_t>& RememberedJoins(const Descriptor& file, std::int64_t size) {
  // A short file may be written again within one tick of the file system's clock.
  constexpr std::int64_t kLongFile = 1 << 20;
  thread_local std::tuple<dev_t, ino_t, std::int64_t, std::int64_t, std::int64_t> last_file;
  thread_local std::vector<std::int64_t> joins;
  struct stat status {};
  const bool is_known = fstat(file.get(), &status) == 0;
  const decltype(last_file) this_file{status.st_dev, status.st_ino, size, status.st_ctim.tv_sec,
                                      status.st_ctim.tv_nsec};
  if (!is_known || size < kLongFile || this_file != last_file) {
    joins = FindJoins(file, size, InspectContainer(file, size).format);
    last_file = this_file;
  }
  return joins;
}

std::unique_ptr<AudioDecoder> OpenOneFile(Descriptor file, const std::string& name) {
  const std::int64_t size = lseek(file.get(), 0, SEEK_END);
  const Container container = InspectContainer(file, size);
  if (container.cut_short) throw InputError(name, kAudioCutShort);
  if (container.holds_mpeg_audio) {
    if (auto decoder = OpenMpegDecoder(file, name)) return decoder;
  } else if (auto decoder = std::make_unique<FileDecoder>(file, size, container, name);
             decoder->is_open()) {
    return decoder;
  }
  lseek(file.get(), 0, SEEK_SET);
  return std::make_unique<FfmpegDecoder>(file, container.format, name);
}

}  // namespace

std::unique_ptr<AudioDecoder> OpenDecoder(const AudioSource& source) {
  if (source.in_memory) return std::make_unique<MemoryDecoder>(*source.in_memory);
  const std::string& name = source.path;
  const auto file = std::make_shared<Descriptor>(OpenSeekable(source));
  const std::int64_t size = lseek(file->get(), 0, SEEK_END);
  if (size <= 0)
    throw InputError(name, source.is_command ? "the command wrote nothing" : "is empty");
  if (const std::int64_t begin = source.archive_offset; begin > 0) {
    const std::string member = name + ':' + std::to_string(begin);
    if (begin >= size) throw InputError(member, "the archive ends before that offset");
    return OpenOneFile(CopyOfPart(*file, begin, EndOfWav(*file, begin, size), name), member);
  }

  std::vector<std::int64_t> edges = RememberedJoins(*file, size);
  if (edges.empty()) return OpenOneFile(std::move(*file), name);
  edges.insert(edges.begin(), 0);
  edges.push_back(size);
  const auto open = [=](int n) {
    return OpenOneFile(CopyOfPart(*file, edges[n], edges[n + 1], name), name);
  };
  return DecodeInTurn(Size(edges) - 1, open, name);
}

}  // namespace meant
