#pragma once

#include <string>
#include <string_view>

namespace meant {

/// All the bytes of a file, without a copy where the system can map it. A pipe is read instead.
class MappedFile {
 public:
  /// Throws InputError.
  explicit MappedFile(const std::string& path);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::string_view bytes() const { return mapped_.empty() ? read_ : mapped_; }

 private:
  std::string_view mapped_;
  std::string read_;
};

}  // namespace meant
