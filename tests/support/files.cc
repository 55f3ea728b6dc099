#include "support/files.h"

#include <cstdlib>
#include <fstream>
#include <stdexcept>

namespace meant::testing {

namespace fs = std::filesystem;

std::string SourcePath(const std::string& relative) {
  return (fs::path(MEANT_SOURCE_DIR) / relative).string();
}

std::string SharedPath(const std::string& relative) { return SourcePath("../shared/" + relative); }

TemporaryFolder::TemporaryFolder() {
  std::string pattern = (fs::temp_directory_path() / "meant-test-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot create " + pattern);
  folder_ = pattern;
}

TemporaryFolder::~TemporaryFolder() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string TemporaryFolder::Write(const std::string& name, std::string_view bytes) const {
  fs::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << bytes;
  return Path(name);
}

}  // namespace meant::testing
