#pragma once

#include <cstddef>
#include <cstdint>
#include <set>
#include <string>
#include <string_view>
#include <utility>

namespace meant {

/// Owns an open file descriptor, or none.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor();

  int get() const { return number_; }
  explicit operator bool() const { return number_ >= 0; }

 private:
  int number_;
};

/// What the system says about an errno value, in lower case.
std::string SystemMessage(int error_number);

/// Opens a file, device or pipe. Throws InputError with the cause, also for a folder.
Descriptor OpenForReading(const std::string& path);

/// 0 for a pipe or a device.
std::size_t SizeOnDisk(const Descriptor& file);

/// False too if there is no telling.
bool Exists(const std::string& path);
/// Whether a regular file is there, perhaps behind symbolic links.
bool IsFile(const std::string& path);
bool IsFolder(const std::string& path);

/// Reads up to `size` bytes, and returns 0 at the end. `path` is for messages.
std::size_t ReadSome(const Descriptor& file, char* data, std::size_t size, const std::string& path);
void WriteAll(const Descriptor& file, std::string_view bytes, const std::string& path);

/// The most that is ever read into memory from one file, so that an endless one ends in an error.
constexpr std::size_t kLargestFile = std::size_t{2} << 30;

/// All the bytes of a file or pipe. Throws InputError; past `largest`, with the cause `too_large`.
std::string ReadFile(const std::string& path, std::size_t largest = kLargestFile,
                     const char* too_large = "is larger than the limit of 2 GiB");

/// For any kind of stored file that has FromBytes.
template <typename Stored>
Stored LoadStored(const std::string& path) {
  return Stored::FromBytes(ReadFile(path), path);
}

enum class Access {
  kEveryone,   ///< As the umask allows, or as the file that is replaced had it.
  kOwnerOnly,  ///< Mode 0600.
};

/// Whatever happens, `path` ends up holding either all of `bytes` or what it held before.
/// Missing folders are made, a symbolic link is followed, and a device or pipe is simply written
/// to. Throws Error, naming the file and the cause.
void WriteFileAtomically(const std::string& path, std::string_view bytes,
                         Access access = Access::kEveryone);

/// Throws now what WriteFileAtomically would foreseeably throw later. Changes nothing on disk.
void CheckWritable(const std::string& path);

/// WriteFileAtomically, piece by piece, for output that is too large for one call. Without Commit
/// it leaves no trace.
class OutputFile {
 public:
  explicit OutputFile(std::string path, Access access = Access::kEveryone);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void Write(std::string_view bytes);
  void Commit();
  std::int64_t size() const { return size_; }

 private:
  std::string path_;
  /// The file that is replaced, and the one beside it that takes its place. A stream has neither.
  std::string target_;
  std::string draft_;
  Descriptor file_;
  std::int64_t size_ = 0;
};

/// Names a file for each utterance.
class OutputFolder {
 public:
  OutputFolder(std::string folder, std::string extension);

  /// Always inside the folder. Throws InputError if an earlier id gave the same path.
  std::string PathFor(std::string id);

 private:
  std::string folder_;
  std::string extension_;
  std::set<std::string> names_;
};

}  // namespace meant
