#pragma once

#include <atomic>
#include <cstdint>

#include "meant/base/matrix.h"

namespace meant {

/// Keeps matrices in a nameless temporary file, so that memory does not grow with the corpus.
/// Thread-safe.
class MatrixFile {
 public:
  struct Entry {
    std::int64_t offset = 0;
    int rows = 0;
    int cols = 0;
  };

  MatrixFile();
  ~MatrixFile();
  MatrixFile(const MatrixFile&) = delete;
  MatrixFile& operator=(const MatrixFile&) = delete;

  Entry Append(const Matrix& matrix);
  Matrix Read(const Entry& entry) const;

 private:
  int descriptor_;
  std::atomic<std::int64_t> size_{0};
};

}  // namespace meant
