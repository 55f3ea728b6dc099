#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "meant/base/binary.h"
#include "meant/base/files.h"

struct gzFile_s;

namespace meant {

/// Reads a file or pipe of any size from front to back, and unpacks gzip on the way. Memory is
/// taken only for bytes that are really there, so a size in a damaged header does no harm.
/// Every method throws InputError if reading fails. A view lasts until the next call.
class ByteStream {
 public:
  explicit ByteStream(const std::string& path) : ByteStream(OpenForReading(path), path) {}
  /// `name` is for messages.
  ByteStream(const Descriptor& file, std::string name);

  /// The next `size` bytes, or all that are left, without passing them.
  std::string_view Peek(std::size_t size);
  /// Throws if fewer are left.
  std::string_view Take(std::size_t size);
  template <typename T>
  T TakeValue() {
    return LittleEndian<T>(Take(sizeof(T)));
  }
  /// Up to and including the next `last`, which must come within `most` bytes.
  std::string_view TakeThrough(char last, std::size_t most);
  /// All that is left, within the limit for one file in memory.
  std::string TakeRest();
  void Seek(std::int64_t offset);

  const std::string& path() const { return path_; }
  /// In the unpacked bytes.
  std::int64_t offset() const { return buffer_offset_ + static_cast<std::int64_t>(next_); }
  /// Throws an InputError about the present offset.
  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  /// Adds a block to the buffer, or returns false at the end.
  bool Fill();
  void MakeRoom(std::size_t size);
  /// Only for a regular file.
  std::size_t MeasureRest();

  std::string path_;
  std::unique_ptr<gzFile_s, int (*)(gzFile_s*)> file_;
  bool packed_ = false;
  /// 0 for a pipe.
  std::int64_t size_on_disk_ = 0;
  std::string buffer_;
  std::int64_t buffer_offset_ = 0;
  std::size_t next_ = 0;
};

}  // namespace meant
