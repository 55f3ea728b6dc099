#include "meant/base/files.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cctype>
#include <cerrno>
#include <climits>
#include <cstdio>
#include <filesystem>
#include <system_error>

#include "meant/base/error.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void FailToWrite(const std::string& path, const std::string& cause) {
  throw Error(path + ": cannot write: " + cause);
}

void Check(bool succeeded, const std::string& path) {
  if (!succeeded) FailToWrite(path, SystemMessage(errno));
}

/// Where a chain of symbolic links ends, whether or not a file is there yet.
fs::path FollowLinks(fs::path path) {
  constexpr int kMostLinks = 40;
  std::error_code error;
  for (int links = 0; links < kMostLinks && fs::is_symlink(path, error); ++links) {
    path = path.parent_path() / fs::read_symlink(path, error);
  }
  return path;
}

fs::path FolderOf(const fs::path& path) {
  return path.has_parent_path() ? path.parent_path() : ".";
}

/// The descriptor of this process that a name such as /dev/stdout stands for, or -1. The file
/// behind it must not be replaced, since the shell may have opened it for appending.
int InheritedDescriptor(const std::string& path) {
  if (path == "/dev/stdout" || path == "/dev/fd/1") return STDOUT_FILENO;
  if (path == "/dev/stderr" || path == "/dev/fd/2") return STDERR_FILENO;
  return -1;
}

}  // namespace

Descriptor::~Descriptor() {
  if (number_ >= 0) close(number_);
}

std::string SystemMessage(int error_number) {
  std::string message = std::generic_category().message(error_number);
  message[0] = static_cast<char>(std::tolower(static_cast<unsigned char>(message[0])));
  return message;
}

Descriptor OpenForReading(const std::string& path) {
  if (path.empty()) throw InputError("a file's name is empty");
  Descriptor file(open(path.c_str(), O_RDONLY | O_CLOEXEC));
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) {
    throw InputError(path, "cannot read: " + SystemMessage(errno));
  }
  if (S_ISDIR(status.st_mode)) throw InputError(path, "is a folder, but a file is needed");
  return file;
}

std::size_t SizeOnDisk(const Descriptor& file) {
  struct stat status {};
  return fstat(file.get(), &status) == 0 ? status.st_size : 0;
}

bool Exists(const std::string& path) {
  std::error_code error;
  return fs::exists(path, error);
}

bool IsFile(const std::string& path) {
  std::error_code error;
  return fs::is_regular_file(path, error);
}

bool IsFolder(const std::string& path) {
  std::error_code error;
  return fs::is_directory(path, error);
}

std::size_t ReadSome(const Descriptor& file, char* data, std::size_t size,
                     const std::string& path) {
  while (true) {
    const ssize_t count = read(file.get(), data, size);
    if (count >= 0) return count;
    if (errno != EINTR) throw InputError(path, "cannot read: " + SystemMessage(errno));
  }
}

void WriteAll(const Descriptor& file, std::string_view bytes, const std::string& path) {
  while (!bytes.empty()) {
    const ssize_t count = write(file.get(), bytes.data(), bytes.size());
    Check(count >= 0 || errno == EINTR, path);
    if (count > 0) bytes.remove_prefix(count);
  }
}

std::string ReadFile(const std::string& path, std::size_t largest, const char* too_large) {
  const Descriptor file = OpenForReading(path);
  const auto check_size = [&](std::size_t size) {
    if (size > largest) throw InputError(path, too_large);
  };
  const std::size_t expected = SizeOnDisk(file);
  check_size(expected);
  std::string bytes(expected + 1, '\0');
  std::size_t size = 0;
  while (const std::size_t count = ReadSome(file, &bytes[size], bytes.size() - size, path)) {
    size += count;
    check_size(size);
    if (size == bytes.size()) bytes.resize(std::min(2 * size + PIPE_BUF, largest + 1));
  }
  bytes.resize(size);
  return bytes;
}

void CheckWritable(const std::string& path) {
  if (path.empty()) throw Error("the name of the file to write is empty");
  if (InheritedDescriptor(path) >= 0) return;
  struct stat status {};
  const bool exists = stat(path.c_str(), &status) == 0;
  Check(exists || errno == ENOENT, path);
  if (S_ISDIR(status.st_mode) || path.back() == '/') FailToWrite(path, "it is a folder");
  if (exists) Check(access(path.c_str(), W_OK) == 0, path);
  if (exists && !S_ISREG(status.st_mode)) return;

  fs::path folder = FolderOf(FollowLinks(path));
  while (!Exists(folder) && folder != FolderOf(folder)) folder = FolderOf(folder);
  Check(access(folder.c_str(), W_OK | X_OK) == 0, path);
}

OutputFile::OutputFile(std::string path, Access access) : path_(std::move(path)) {
  CheckWritable(path_);
  const int inherited = InheritedDescriptor(path_);
  struct stat old {};
  const bool exists = stat(path_.c_str(), &old) == 0;
  if (inherited >= 0 || (exists && !S_ISREG(old.st_mode))) {
    file_ = Descriptor(inherited >= 0 ? fcntl(inherited, F_DUPFD_CLOEXEC, 0)
                                      : open(path_.c_str(), O_WRONLY | O_CLOEXEC));
    Check(static_cast<bool>(file_), path_);
    return;
  }

  target_ = FollowLinks(path_);
  std::error_code error;
  fs::create_directories(FolderOf(target_), error);
  if (error) FailToWrite(path_, SystemMessage(error.value()));
  static std::atomic<int> serial{0};
  const mode_t mode = access == Access::kOwnerOnly ? 0600 : 0666;
  while (!file_) {
    draft_ = FolderOf(target_) /
             (".meant-" + std::to_string(getpid()) + "-" + std::to_string(serial++) + ".tmp");
    file_ = Descriptor(open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    Check(file_ || errno == EEXIST, path_);
  }
  if (exists && access == Access::kEveryone) fchmod(file_.get(), old.st_mode & 0777);
}

OutputFile::~OutputFile() {
  if (!draft_.empty()) unlink(draft_.c_str());
}

void OutputFile::Write(std::string_view bytes) {
  WriteAll(file_, bytes, path_);
  size_ += static_cast<std::int64_t>(bytes.size());
}

void OutputFile::Commit() {
  if (draft_.empty()) return;
  Check(fsync(file_.get()) == 0, path_);
  Check(std::rename(draft_.c_str(), target_.c_str()) == 0, path_);
  draft_.clear();
  // Makes the new name survive a power cut, on the file systems that can.
  const Descriptor folder(open(FolderOf(target_).c_str(), O_RDONLY | O_CLOEXEC));
  if (folder) fsync(folder.get());
}

void WriteFileAtomically(const std::string& path, std::string_view bytes, Access access) {
  OutputFile file(path, access);
  file.Write(bytes);
  file.Commit();
}

OutputFolder::OutputFolder(std::string folder, std::string extension)
    : folder_(std::move(folder)), extension_(std::move(extension)) {}

std::string OutputFolder::PathFor(std::string id) {
  std::replace(id.begin(), id.end(), '/', '_');
  std::string path = fs::path(folder_) / (id + extension_);
  if (!names_.insert(id).second)
    throw InputError(path, "two utterances have this name; rename one");
  return path;
}

}  // namespace meant
