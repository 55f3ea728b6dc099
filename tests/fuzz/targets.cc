#include "fuzz/targets.h"

#include <algorithm>

#include "meant/base/files.h"
#include "support/files.h"

namespace meant::testing {
namespace {

const TemporaryFolder& Scratch() {
  static const TemporaryFolder folder;
  return folder;
}

}  // namespace

std::map<std::string, FuzzTarget>& FuzzTargets() {
  static std::map<std::string, FuzzTarget> targets;
  return targets;
}

std::string AsFile(const std::string& bytes, const std::string& name) {
  return Scratch().Write(name, bytes);
}

std::string AsFolder(const std::string& bytes, const std::string& folder,
                     const std::vector<std::string>& names) {
  std::size_t start = 0;
  for (const std::string& name : names) {
    const std::size_t end = std::min(bytes.find('\f', start), bytes.size());
    const std::string path = AsFile(bytes.substr(start, end - start), folder + '/' + name);
    if (end == start) std::filesystem::remove(path);
    start = std::min(end + 1, bytes.size());
  }
  return Scratch().Path(folder);
}

std::string WithoutSlashes(std::string bytes) {
  std::replace(bytes.begin(), bytes.end(), '/', '_');
  return bytes;
}

std::function<Inputs()> Just(const Inputs& seeds) {
  return [seeds] { return seeds; };
}

std::string Written(const std::function<void(const std::string&)>& write) {
  const std::string path = Scratch().Path("written");
  write(path);
  return ReadFile(path);
}

Reporter& Silent() {
  static Reporter reporter;
  return reporter;
}

}  // namespace meant::testing
