#include "meant/base/byte_stream.h"

#include <fcntl.h>
#include <zlib.h>

#include <algorithm>
#include <cerrno>
#include <new>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/limits.h"

namespace meant {
namespace {

constexpr std::size_t kBlockSize = 1 << 16;
constexpr const char* kCutShort = "the file is cut short";

}  // namespace

ByteStream::ByteStream(const Descriptor& file, std::string name)
    : path_(std::move(name)), file_(nullptr, &gzclose), size_on_disk_(SizeOnDisk(file)) {
  // zlib closes the descriptor that it is given.
  file_.reset(gzdopen(fcntl(file.get(), F_DUPFD_CLOEXEC, 0), "rb"));
  if (!file_) throw InputError(path_, "cannot read: " + SystemMessage(errno));
  packed_ = gzdirect(file_.get()) == 0;
}

void ByteStream::MakeRoom(std::size_t size) {
  if (size > kLargestFile) {
    throw InputError(
        path_, std::string(packed_ ? "unpacks to more" : "is larger") + " than the limit of 2 GiB");
  }
  try {
    if (size + kBlockSize > buffer_.capacity()) buffer_.reserve(size + kBlockSize);
  } catch (const std::bad_alloc&) {
    throw InputError(path_, "is too large for the memory that is free");
  }
}

bool ByteStream::Fill() {
  buffer_offset_ = offset();
  buffer_.erase(0, std::exchange(next_, 0));
  const std::size_t size = buffer_.size();
  MakeRoom(size);
  buffer_.resize(size + kBlockSize);
  const int count = gzread(file_.get(), &buffer_[size], kBlockSize);
  int status = Z_OK;
  gzerror(file_.get(), &status);
  if (status == Z_ERRNO) throw InputError(path_, "cannot read: " + SystemMessage(errno));
  if (status != Z_OK || count < 0) throw InputError(path_, "the gzip data is damaged or cut short");
  buffer_.resize(size + count);
  const z_off_t packed_size = gzoffset(file_.get());  // unknown for a pipe
  if (packed_size >= 0 && GrowsLikeBomb(packed_size, buffer_offset_ + buffer_.size())) {
    throw InputError(path_, kBombMessage);
  }
  return count > 0;
}

std::string_view ByteStream::Peek(std::size_t size) {
  while (buffer_.size() - next_ < size && Fill()) {
  }
  return std::string_view(buffer_).substr(next_, size);
}

std::string_view ByteStream::Take(std::size_t size) {
  const std::string_view bytes = Peek(size);
  if (bytes.size() < size) Fail(kCutShort);
  next_ += size;
  return bytes;
}

std::string_view ByteStream::TakeThrough(char last, std::size_t most) {
  for (std::size_t searched = 0; searched < most;) {
    const std::string_view window = std::string_view(buffer_).substr(next_, most);
    const std::size_t found = window.find(last, searched);
    if (found != std::string_view::npos) return Take(found + 1);
    searched = window.size();
    if (searched < most && !Fill()) Fail(kCutShort);
  }
  Fail(std::string("the file is damaged: no '") + last + "' follows");
}

std::size_t ByteStream::MeasureRest() {
  const std::int64_t start = offset();
  if (!packed_) return std::max<std::int64_t>(size_on_disk_ - start, 0);
  std::size_t size = 0;
  while (size <= kLargestFile && !Peek(1).empty()) size += Take(buffer_.size() - next_).size();
  Seek(start);
  return size;
}

std::string ByteStream::TakeRest() {
  // Measuring first refuses a file that is too large without filling the memory with it.
  if (size_on_disk_ > 0) MakeRoom(MeasureRest());
  while (Fill()) {
  }
  buffer_offset_ += static_cast<std::int64_t>(buffer_.size());
  buffer_.erase(0, std::exchange(next_, 0));
  return std::exchange(buffer_, {});
}

void ByteStream::Seek(std::int64_t offset) {
  if (offset < buffer_offset_ || offset - buffer_offset_ > std::int64_t(buffer_.size())) {
    if (gzseek(file_.get(), offset, SEEK_SET) != offset) {
      throw InputError(path_, "cannot move to byte " + std::to_string(offset));
    }
    buffer_.clear();
    buffer_offset_ = offset;
  }
  next_ = offset - buffer_offset_;
}

void ByteStream::Fail(const std::string& cause) const {
  throw InputError(path_, "at byte " + std::to_string(offset()) + ", " + cause);
}

}  // namespace meant
