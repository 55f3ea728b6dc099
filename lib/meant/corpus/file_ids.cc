#include "meant/corpus/file_ids.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>

#include "meant/base/encoding.h"
#include "meant/base/span.h"

namespace meant {

std::string ToId(const std::string& name) {
  std::string id = CleanLine(name);
  std::replace_if(
      id.begin(), id.end(), [](char c) { return c == ' ' || c == '\t' || c == '/'; }, '_');
  return id;
}

std::vector<std::string> WithFoldersIfAlike(std::vector<std::string> ids,
                                            const std::vector<std::string>& files) {
  namespace fs = std::filesystem;
  const auto folder_of = [&](int n) {
    return fs::absolute(files[n]).lexically_normal().parent_path();
  };
  std::map<std::string, fs::path> folders;
  std::optional<fs::path> common;
  bool are_alike = false;
  for (int n = 0; n < Size(ids); ++n) {
    if (files[n].empty()) continue;
    const fs::path folder = folder_of(n);
    are_alike |= folders.emplace(ids[n], folder).first->second != folder;
    if (!common) common = folder;
    while (*folder.lexically_relative(*common).begin() == "..") common = common->parent_path();
  }
  for (int n = 0; n < Size(ids) && are_alike; ++n) {
    if (!files[n].empty() && folder_of(n) != common)
      ids[n] = ToId(folder_of(n).lexically_relative(*common)) + '_' + ids[n];
  }
  return ids;
}

}  // namespace meant
