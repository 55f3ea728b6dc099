#include "meant/base/mapped_file.h"

#include <sys/mman.h>
#include <sys/stat.h>

#include "meant/base/files.h"

namespace meant {
namespace {

/// Empty if it cannot be done.
std::string_view Map(const std::string& path) {
  struct stat status {};
  // A pipe must be opened only once.
  if (stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return {};
  const Descriptor file = OpenForReading(path);
  if (fstat(file.get(), &status) != 0) return {};
  const auto size = static_cast<std::size_t>(status.st_size);
  if (size == 0 || size > kLargestFile) return {};
  void* start = mmap(nullptr, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, file.get(), 0);
  if (start == MAP_FAILED) return {};  // NOLINT(performance-no-int-to-ptr)
  return {static_cast<const char*>(start), size};
}

}  // namespace

MappedFile::MappedFile(const std::string& path) : mapped_(Map(path)) {
  if (mapped_.empty()) read_ = ReadFile(path);
}

MappedFile::~MappedFile() {
  if (!mapped_.empty()) munmap(const_cast<char*>(mapped_.data()), mapped_.size());
}

}  // namespace meant
