#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include "meant/base/multiply.h"

namespace meant::nnet {

/// What flows through a network: a row for each frame or token. Unlike a Matrix it starts on a
/// cache line and is not filled when it is made, so the thread that computes a part touches it
/// first.
class Tensor {
 public:
  Tensor() = default;
  /// The values are unspecified.
  Tensor(int rows, int cols);
  static Tensor Zeros(int rows, int cols);
  static Tensor CopyOf(const StridedView& values);

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  std::size_t size() const { return static_cast<std::size_t>(rows_) * cols_; }
  float* data() { return values_.get(); }
  const float* data() const { return values_.get(); }
  float* Row(int row) { return data() + static_cast<std::size_t>(row) * cols_; }
  const float* Row(int row) const { return data() + static_cast<std::size_t>(row) * cols_; }

  Matrix ToMatrix() const;
  operator StridedView() const { return {data(), rows_, cols_, cols_}; }
  StridedView Rows(int first, int count) const { return {Row(first), count, cols_, cols_}; }
  StridedView Columns(int first, int count) const { return {data() + first, rows_, count, cols_}; }

  /// Adds rows of the same width, in amortised linear time.
  void Append(const Tensor& more);

 private:
  struct Release {
    void operator()(float* values) const;
  };

  int rows_ = 0;
  int cols_ = 0;
  int capacity_ = 0;
  std::unique_ptr<float, Release> values_;
};

/// How many parts of at most `size` make up `count`.
constexpr int Parts(int count, int size) { return (count + size - 1) / size; }

/// Calls `work(first, count)` on all threads, for parts of `size` that make up `total`. The parts
/// do not depend on the number of threads, so neither does any result.
void ForEachPart(int total, int size, const std::function<void(int, int)>& work);

}  // namespace meant::nnet
