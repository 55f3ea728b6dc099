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

/// libarchive takes names for UTF-8 only while the thread's locale is.
class Utf8Locale {
 public:
  /// Throws Error.
  Utf8Locale();
  int Run(const std::function<int()>& call) const;

 private:
  std::unique_ptr<std::remove_pointer_t<locale_t>, void (*)(locale_t)> locale_;
};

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
  Utf8Locale utf8_;
  std::unique_ptr<archive, int (*)(archive*)> zip_;
};

/// The regular files of a zip archive, in turn. Throws InputError if it is none, or is damaged.
class ZipReader {
 public:
  explicit ZipReader(const std::string& path);

  /// False at the end.
  bool Next();
  const std::string& name() const { return name_; }
  std::time_t modified() const { return modified_; }
  /// The next piece of this file, until the next call; empty at its end.
  std::string_view Read();

 private:
  void Check(std::ptrdiff_t result) const;

  Utf8Locale utf8_;
  std::unique_ptr<archive, int (*)(archive*)> zip_;
  std::string name_;
  std::time_t modified_ = 0;
  std::string piece_;
};

}  // namespace meant::serve
