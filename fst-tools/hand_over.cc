#include "hand_over.h"

#include <unistd.h>

#include <cerrno>
#include <filesystem>

#include "meant/base/error.h"
#include "meant/base/files.h"

namespace meant::cli {

void HandOver(const std::string& program, std::vector<std::string> arguments) {
  namespace fs = std::filesystem;
  const fs::path own_folder = fs::canonical("/proc/self/exe").parent_path();
  const fs::path installed = (own_folder / MEANT_LIBEXEC_FROM_PROGRAM / program).lexically_normal();
  const fs::path built = own_folder / program;
  std::string path = IsFile(installed) || !IsFile(built) ? installed : built;

  std::vector<char*> words = {path.data()};
  for (std::string& argument : arguments) words.push_back(argument.data());
  words.push_back(nullptr);
  execv(path.c_str(), words.data());
  throw Error(path + ": cannot run this part of meant: " + SystemMessage(errno));
}

}  // namespace meant::cli
