// Hugging Face's file of named tensors: the length of a JSON header, the header, and the values.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "meant/base/mapped_file.h"
#include "meant/base/span.h"

namespace meant {

/// A tensor's extents, outermost first.
using Shape = std::vector<int>;

/// "[384, 80, 3]".
std::string ShapeText(const Shape& shape);

enum class StoredType { kF32, kF16, kBf16 };

/// Opening reads only the header, and checks every size and offset in it. Immutable.
class SafetensorsReader {
 public:
  struct Entry {
    std::string name;
    /// As the file spells it. A type other than F32, F16 and BF16 is listed, but cannot be read.
    std::string type;
    Shape shape;
    std::size_t size = 0;  ///< The number of values.
    std::string_view bytes;
  };

  /// Throws an InputError that says whether the file is damaged or of another kind.
  explicit SafetensorsReader(const std::string& path);
  /// Reads `bytes`, which must outlive the reader, as if they were the file `name`.
  SafetensorsReader(std::string_view bytes, std::string name);

  const std::string& path() const { return path_; }
  const std::map<std::string, Entry>& entries() const { return entries_; }

  /// Throws InputError unless Read knows the entry's type.
  void RequireFloats(const Entry& entry) const;
  /// Fills `out` with an entry's values from `first` on, and keeps none of them in memory.
  /// Throws InputError if one is infinite or not a number.
  void Read(const Entry& entry, std::size_t first, Span<float> out) const;

 private:
  void ReadHeader(std::string_view bytes);

  std::string path_;
  std::unique_ptr<MappedFile> file_;
  std::map<std::string, Entry> entries_;
};

class SafetensorsWriter {
 public:
  /// Rounds to the nearest value of `type`. Throws Error if the values do not fill the shape.
  void Add(const std::string& name, const Shape& shape, Span<const float> values,
           StoredType type = StoredType::kF32);
  std::string Bytes() const;

 private:
  struct Written {
    std::string name;
    StoredType type;
    Shape shape;
    std::size_t begin;
    std::size_t end;
  };

  std::vector<Written> entries_;
  std::string data_;
};

}  // namespace meant
