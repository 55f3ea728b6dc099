#include "zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <sys/stat.h>

#include <utility>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"

namespace meant::serve {
namespace {

void CheckZip(la_ssize_t result) {
  if (result < ARCHIVE_WARN) throw Error("cannot make the zip archive");
}

}  // namespace

ZipWriter::ZipWriter(std::function<void(std::string_view)> send)
    : send_(std::move(send)),
      utf8_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr), freelocale),
      zip_(archive_write_new(), archive_write_free) {
  if (!utf8_) throw Error("cannot make the zip archive, since the locale C.UTF-8 is missing");
  const auto keep = [](archive*, void* to, const void* bytes, std::size_t size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), size);
    return static_cast<la_ssize_t>(size);
  };
  CheckZip(archive_write_set_format_zip(zip_.get()));
  CheckZip(archive_write_set_bytes_in_last_block(zip_.get(), 1));
  CheckZip(archive_write_open(zip_.get(), &made_, nullptr, keep, nullptr));
}

void ZipWriter::AddFile(const std::string& name, const std::string& path) {
  struct stat status {};
  stat(path.c_str(), &status);
  AddText(name, ReadFile(path), status.st_mtime);
}

void ZipWriter::AddText(const std::string& name, std::string_view bytes, std::time_t modified) {
  const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                            archive_entry_free);
  archive_entry_set_pathname(entry.get(), ToUtf8(ToCodePoints(name)).c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | 0600);
  archive_entry_set_mtime(entry.get(), modified, 0);
  archive_entry_set_size(entry.get(), static_cast<la_int64_t>(bytes.size()));
  // libarchive marks a name as UTF-8 only if the thread's locale is.
  locale_t usual = uselocale(utf8_.get());
  const int result = archive_write_header(zip_.get(), entry.get());
  uselocale(usual);
  CheckZip(result);
  CheckZip(archive_write_data(zip_.get(), bytes.data(), bytes.size()));
  send_(std::exchange(made_, {}));
}

void ZipWriter::Finish() {
  CheckZip(archive_write_close(zip_.get()));
  send_(std::exchange(made_, {}));
}

}  // namespace meant::serve
