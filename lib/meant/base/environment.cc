#include "meant/base/environment.h"

#include <pwd.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

namespace meant {

std::string Variable(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

std::string HomeFolder() {
  if (std::string home = Variable("HOME"); !home.empty()) return home;
  passwd account{};
  passwd* found = nullptr;
  std::array<char, 4096> strings{};
  getpwuid_r(getuid(), &account, strings.data(), strings.size(), &found);
  return found == nullptr ? "" : found->pw_dir;
}

std::string UserCacheFolder() {
  const std::string folder = Variable("XDG_CACHE_HOME");
  return folder.empty() ? HomeFolder() + "/.cache" : folder;
}

std::string UserDataFolder() {
  const std::string folder = Variable("XDG_DATA_HOME");
  return folder.empty() ? HomeFolder() + "/.local/share" : folder;
}

}  // namespace meant
