#pragma once

#include <string>
#include <string_view>

namespace meant {

/// All the bytes of a file, without a copy where the system can map it. A pipe is read instead.
class MappedFile {
 public:
  enum class Loading {
    kAtOnce,
    /// Each page when it is first touched, so the file may be of any size.
    kOnDemand,
  };

  /// Throws InputError.
  explicit MappedFile(const std::string& path, Loading loading = Loading::kAtOnce);
  MappedFile(const MappedFile&) = delete;
  MappedFile& operator=(const MappedFile&) = delete;
  ~MappedFile();

  std::string_view bytes() const { return mapped_.empty() ? read_ : mapped_; }
  /// Gives back the memory behind a part of bytes(), which can still be read.
  void Release(std::string_view part) const;

 private:
  std::string_view mapped_;
  std::string read_;
};

}  // namespace meant
