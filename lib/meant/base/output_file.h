// Output that is too large, or in too many files, for one call of WriteFileAtomically.
#pragma once

#include <cstdint>
#include <set>
#include <string>
#include <string_view>

#include "meant/base/files.h"

namespace meant {

/// WriteFileAtomically, piece by piece. Without Commit it leaves no trace.
class OutputFile {
 public:
  explicit OutputFile(std::string path, Access access = Access::kEveryone);
  OutputFile(const OutputFile&) = delete;
  OutputFile& operator=(const OutputFile&) = delete;
  ~OutputFile();

  void Write(std::string_view bytes);
  void Commit();
  std::int64_t size() const { return size_; }

 private:
  std::string path_;
  /// The file that is replaced, and the one beside it that takes its place. A stream has neither.
  std::string target_;
  std::string draft_;
  Descriptor file_;
  std::int64_t size_ = 0;
};

/// Names a file for each utterance.
class OutputFolder {
 public:
  OutputFolder(std::string folder, std::string extension);

  /// Always inside the folder. Throws InputError if an earlier id gave the same path.
  std::string PathFor(std::string id);

 private:
  std::string folder_;
  std::string extension_;
  std::set<std::string> names_;
};

}  // namespace meant
