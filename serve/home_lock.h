#pragma once

#include <filesystem>
#include <string>

#include "meant/base/files.h"

namespace meant::serve {

/// Keeps a home for one server, until that ends in any way.
class HomeLock {
 public:
  /// Makes the folder if need be. Throws Error if another server has it, saying where that is.
  explicit HomeLock(const std::filesystem::path& home);

  /// For the next server to tell of.
  void SetAddress(const std::string& address);

 private:
  std::string path_;
  Descriptor file_;
};

}  // namespace meant::serve
