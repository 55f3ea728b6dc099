#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace meant::testing {

/// A path inside the checkout.
std::string SourcePath(const std::string& relative);
/// A path inside the folder of corpora beside the checkout, which may be absent.
std::string SharedPath(const std::string& relative);

#define MEANT_SKIP_WITHOUT_SHARED()                                      \
  if (!std::filesystem::exists(::meant::testing::SharedPath("interop"))) \
  GTEST_SKIP() << "../shared is absent"

/// A new folder, removed with all it holds.
class TemporaryFolder {
 public:
  TemporaryFolder();
  ~TemporaryFolder();
  TemporaryFolder(const TemporaryFolder&) = delete;
  TemporaryFolder& operator=(const TemporaryFolder&) = delete;

  std::string Path(const std::string& name = "") const { return (folder_ / name).string(); }
  /// Returns the file's path.
  std::string Write(const std::string& name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace meant::testing
