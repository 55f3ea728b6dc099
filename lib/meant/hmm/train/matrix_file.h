#pragma once

#include <atomic>
#include <cstdint>
#include <string>

#include "meant/base/files.h"
#include "meant/base/matrix.h"

namespace meant {

/// Keeps matrices on disk, so that memory does not grow with the corpus. Thread-safe.
class MatrixFile {
 public:
  struct Entry {
    std::int64_t offset = 0;
    int rows = 0;
    int cols = 0;
  };

  /// A nameless temporary file.
  MatrixFile();
  /// A file that other processes may open later. It is made if it is missing. Appending starts
  /// from its beginning, and the entries of earlier processes can be read.
  explicit MatrixFile(const std::string& path);

  Entry Append(const Matrix& matrix);
  Matrix Read(const Entry& entry) const;
  /// Returns once another machine can read what was appended.
  void Sync() const;

 private:
  [[noreturn]] void Fail(const std::string& cause) const;
  template <typename Byte, typename Call>
  void Transfer(Call call, Byte* bytes, std::size_t size, std::int64_t offset) const;

  /// Empty if the file has no name.
  std::string path_;
  Descriptor file_;
  std::atomic<std::int64_t> size_{0};
};

}  // namespace meant
