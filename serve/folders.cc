#include "folders.h"

#include <fmt/chrono.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>

#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant::serve {
namespace {

namespace fs = std::filesystem;

template <typename Iterator>
std::vector<fs::path> ListedBy(const fs::path& folder) {
  std::vector<fs::path> files;
  std::error_code ignored;
  for (const fs::path& entry :
       Iterator(folder, fs::directory_options::skip_permission_denied, ignored)) {
    if (IsFile(entry)) files.push_back(entry);
  }
  std::sort(files.begin(), files.end());
  return files;
}

}  // namespace

void MakePrivateFolder(const fs::path& folder) {
  std::error_code ignored;
  fs::create_directories(folder.parent_path(), ignored);
  if (mkdir(folder.c_str(), 0700) != 0 && !IsFolder(folder))
    throw Error(folder.string() + ": cannot make this folder: " + SystemMessage(errno));
}

std::vector<fs::path> FilesIn(const fs::path& folder) {
  return ListedBy<fs::directory_iterator>(folder);
}

std::vector<fs::path> FilesInAndBelow(const fs::path& folder) {
  return ListedBy<fs::recursive_directory_iterator>(folder);
}

std::string Timestamp() {
  const auto now = std::chrono::system_clock::now();
  const auto ms = std::chrono::duration_cast<std::chrono::milliseconds>(now.time_since_epoch());
  return fmt::format("{:%Y%m%d-%H%M%S}-{:03}",
                     fmt::gmtime(std::chrono::system_clock::to_time_t(now)), ms.count() % 1000);
}

std::string PatternOf(std::string name) {
  std::replace_if(
      name.begin(), name.end(), [](char c) { return c >= '0' && c <= '9'; }, '0');
  return name;
}

bool IsInside(const fs::path& path, const fs::path& folder) {
  return StartsWith((path / "").lexically_normal().native(),
                    (folder / "").lexically_normal().native());
}

bool IsDraft(const fs::path& file) {
  return StartsWith(file.filename().native(), ".meant-") && file.extension() == ".tmp";
}

void RemoveFile(const fs::path& file) {
  std::error_code error;
  fs::remove(file, error);
  if (error) throw Error(file.string() + ": cannot delete: " + SystemMessage(error.value()));
}

void RenameFile(const fs::path& file, const fs::path& to) {
  std::error_code error;
  fs::rename(file, to, error);
  if (error) throw Error(file.string() + ": cannot move: " + SystemMessage(error.value()));
}

}  // namespace meant::serve
