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

Utf8Locale::Utf8Locale() : locale_(newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr), freelocale) {
  if (!locale_) throw Error("zip archives need the locale C.UTF-8, which is missing");
}

int Utf8Locale::Run(const std::function<int()>& call) const {
  locale_t usual = uselocale(locale_.get());
  const int result = call();
  uselocale(usual);
  return result;
}

ZipWriter::ZipWriter(std::function<void(std::string_view)> send)
    : send_(std::move(send)), zip_(archive_write_new(), archive_write_free) {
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
  CheckZip(utf8_.Run([&] { return archive_write_header(zip_.get(), entry.get()); }));
  CheckZip(archive_write_data(zip_.get(), bytes.data(), bytes.size()));
  send_(std::exchange(made_, {}));
}

void ZipWriter::Finish() {
  CheckZip(archive_write_close(zip_.get()));
  send_(std::exchange(made_, {}));
}

ZipReader::ZipReader(const std::string& path)
    : zip_(archive_read_new(), archive_read_free), piece_(1 << 16, '\0') {
  // This reader needs the directory at the archive's end, and so notices one that is cut short.
  Check(archive_read_support_format_zip_seekable(zip_.get()));
  Check(archive_read_open_filename(zip_.get(), path.c_str(), piece_.size()));
}

void ZipReader::Check(std::ptrdiff_t result) const {
  if (result >= 0) return;
  const char* cause = archive_error_string(zip_.get());
  throw InputError("that is no zip archive, or a damaged one (" +
                   std::string(Trim(cause != nullptr ? cause : "cut short")) + ')');
}

bool ZipReader::Next() {
  archive_entry* entry = nullptr;
  int result = ARCHIVE_OK;
  do {
    result = utf8_.Run([&] {
      const int status = archive_read_next_header(zip_.get(), &entry);
      const char* name = status == ARCHIVE_OK ? archive_entry_pathname(entry) : nullptr;
      name_ = name != nullptr ? name : "";
      return status;
    });
    Check(result);
  } while (result == ARCHIVE_OK && archive_entry_filetype(entry) != AE_IFREG);
  if (result == ARCHIVE_OK) modified_ = archive_entry_mtime(entry);
  return result == ARCHIVE_OK;
}

std::string_view ZipReader::Read() {
  const la_ssize_t size = archive_read_data(zip_.get(), piece_.data(), piece_.size());
  Check(size);
  return {piece_.data(), static_cast<std::size_t>(size)};
}

}  // namespace meant::serve
