// The encoding of everything inside a model or a profile. See docs/formats.md.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

#include "meant/base/matrix.h"

namespace meant {

static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "files are stored little-endian");

/// For the files of other programs: the value that `bytes` start with, padded with zeros.
template <typename T = std::uint64_t>
T LittleEndian(std::string_view bytes) {
  T value{};
  bytes.copy(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}
template <typename T = std::uint64_t>
T BigEndian(std::string_view bytes) {
  return LittleEndian<T>(std::string(bytes.rbegin(), bytes.rend()));
}
inline std::string ToLittleEndian(std::uint64_t value, std::size_t size) {
  return {reinterpret_cast<const char*>(&value), size};
}

class BinaryWriter {
 public:
  void Int(std::int32_t value) { Raw(&value, sizeof value); }
  void Flag(bool value) { Int(value ? 1 : 0); }
  void Float(float value) { Raw(&value, sizeof value); }
  void String(std::string_view text);
  void Strings(const std::vector<std::string>& texts);
  void Floats(const Matrix& matrix);
  /// T must have no padding, or equal values would not give equal bytes.
  template <typename T>
  void Array(const std::vector<T>& values) {
    static_assert(std::is_trivially_copyable_v<T>);
    Int(static_cast<std::int32_t>(values.size()));
    Raw(values.data(), values.size() * sizeof(T));
  }

  const std::string& bytes() const { return bytes_; }

 private:
  void Raw(const void* data, std::size_t size);

  std::string bytes_;
};

/// Reads what BinaryWriter wrote. Every size is checked against the bytes that are left before
/// anything is allocated; a fault throws an InputError that calls the file damaged.
class BinaryReader {
 public:
  /// `bytes` must outlive the reader. `file` is for messages.
  BinaryReader(std::string_view bytes, std::string file) : rest_(bytes), file_(std::move(file)) {}

  std::int32_t Int();
  /// Both bounds are allowed.
  std::int32_t Int(std::int32_t least, std::int32_t most);
  bool Flag() { return Int(0, 1) == 1; }
  /// The length of a list whose items take at least `item_bytes` each.
  int Count(std::size_t item_bytes = 1);
  /// Never NaN, here or in a matrix.
  float Float();
  std::string_view String();
  std::vector<std::string> Strings();
  Matrix Floats();
  /// Of just that shape.
  Matrix Floats(int rows, int cols);
  template <typename T>
  std::vector<T> Array() {
    std::vector<T> values(Count(sizeof(T)));
    Raw(values.data(), values.size() * sizeof(T));
    return values;
  }

  /// Throws unless `condition` holds. `fault` completes "the file is damaged: ".
  void Require(bool condition, const char* fault) const;
  bool AtEnd() const { return rest_.empty(); }
  const std::string& file() const { return file_; }

 private:
  void Raw(void* data, std::size_t size);

  std::string_view rest_;
  std::string file_;
};

}  // namespace meant
