#pragma once

#include <clocale>
#include <ctime>
#include <functional>
#include <memory>
#include <string>
#include <string_view>
#include <type_traits>

struct archive;

namespace meant::serve {

/// Sends a zip archive as it is made, with its names in UTF-8. Throws Error.
class ZipWriter {
 public:
  explicit ZipWriter(std::function<void(std::string_view)> send);
  ZipWriter(const ZipWriter&) = delete;
  ZipWriter& operator=(const ZipWriter&) = delete;

  void AddFile(const std::string& name, const std::string& path);
  void AddText(const std::string& name, std::string_view bytes,
               std::time_t modified = std::time(nullptr));
  void Finish();

 private:
  std::function<void(std::string_view)> send_;
  /// No exception may pass through libarchive, so it writes here.
  std::string made_;
  std::unique_ptr<std::remove_pointer_t<locale_t>, void (*)(locale_t)> utf8_;
  std::unique_ptr<archive, int (*)(archive*)> zip_;
};

}  // namespace meant::serve
