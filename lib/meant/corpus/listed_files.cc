#include "meant/corpus/listed_files.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <optional>
#include <vector>

#include "meant/base/encoding.h"
#include "meant/base/files.h"
#include "meant/base/text.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

/// Finds a file whose name on disk may differ from `path` in the ways that the text reader smooths
/// over: macOS, for one, decomposes accents and puts no-break spaces in times.
std::optional<fs::path> FindLoosely(const fs::path& path) {
  fs::path found;
  for (const fs::path& name : path) {
    if (Exists(found / name)) {
      found /= name;
      continue;
    }
    // A listing for each of many missing files would take quadratic time, so only odd names get
    // one.
    if (IsAscii(name.native()) && name.native().find(' ') == std::string::npos) return std::nullopt;
    std::error_code error;
    fs::directory_iterator entry(found.empty() ? "." : found, error);
    const fs::directory_iterator end;
    while (entry != end && CleanLine(entry->path().filename().string()) != name) {
      entry.increment(error);
    }
    if (entry == end) return std::nullopt;
    found /= entry->path().filename();
  }
  return found;
}

/// What `typed` may stand for, the most literal first. A backslash may be part of a name.
std::vector<std::string> Readings(std::string typed) {
  std::vector<std::string> readings{typed};
  if (typed.size() > 2 && (typed[0] == '"' || typed[0] == '\'') && typed.back() == typed[0]) {
    readings.push_back(typed = typed.substr(1, typed.size() - 2));
  }
  if (typed.find('\\') != std::string::npos) {
    std::replace(typed.begin(), typed.end(), '\\', '/');
    readings.push_back(typed);
  }
  const char* home = std::getenv("HOME");
  if (home != nullptr && StartsWith(typed, "~/")) readings.push_back(home + typed.substr(1));
  return readings;
}

}  // namespace

std::string FindListedFile(const std::string& typed, const std::string& list) {
  const fs::path folder = fs::path(list).parent_path();
  if (Exists(folder / typed)) return folder / typed;
  if (Exists(typed)) return typed;
  const std::vector<std::string> readings = Readings(typed);
  for (const std::string& reading : readings) {
    for (const fs::path& candidate : {folder / reading, fs::path(reading)}) {
      if (const auto found = FindLoosely(candidate)) return *found;
    }
  }
  return folder / readings.back();
}

}  // namespace meant
