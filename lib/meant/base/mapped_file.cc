#include "meant/base/mapped_file.h"

#include <sys/mman.h>
#include <unistd.h>

#include "meant/base/files.h"

namespace meant {
namespace {

/// Empty if it cannot be done.
std::string_view Map(const std::string& path, bool at_once) {
  // A pipe must be opened only once.
  if (!IsFile(path)) return {};
  const Descriptor file = OpenForReading(path);
  const std::size_t size = SizeOnDisk(file);
  if (size == 0 || (at_once && size > kLargestFile)) return {};
  const int flags = MAP_PRIVATE | (at_once ? MAP_POPULATE : 0);
  void* start = mmap(nullptr, size, PROT_READ, flags, file.get(), 0);
  if (start == MAP_FAILED) return {};  // NOLINT(performance-no-int-to-ptr)
  return {static_cast<const char*>(start), size};
}

}  // namespace

MappedFile::MappedFile(const std::string& path, Loading loading)
    : mapped_(Map(path, loading == Loading::kAtOnce)) {
  if (mapped_.empty()) read_ = ReadFile(path);
}

void MappedFile::Release(std::string_view part) const {
  if (mapped_.empty()) return;
  const std::size_t into_page = (part.data() - mapped_.data()) % getpagesize();
  madvise(const_cast<char*>(part.data()) - into_page, into_page + part.size(), MADV_DONTNEED);
}

MappedFile::~MappedFile() {
  if (!mapped_.empty()) munmap(const_cast<char*>(mapped_.data()), mapped_.size());
}

}  // namespace meant
