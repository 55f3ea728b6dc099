#include "zip.h"

#include <archive.h>
#include <archive_entry.h>
#include <sys/stat.h>

#include <memory>

namespace meant::serve {

void SendZip(const std::string& folder, const std::vector<std::string>& files,
             const std::string& title, const HttpReply::Send& send) {
  // No exception may pass through libarchive, so it writes here.
  std::string made;
  const auto keep = [](archive*, void* to, const void* bytes, std::size_t size) {
    static_cast<std::string*>(to)->append(static_cast<const char*>(bytes), size);
    return static_cast<la_ssize_t>(size);
  };
  const std::unique_ptr<archive, decltype(&archive_write_free)> zip(archive_write_new(),
                                                                    archive_write_free);
  const auto check = [&](la_ssize_t result) {
    if (result < ARCHIVE_WARN) throw Error("cannot make the zip archive");
  };
  check(archive_write_set_format_zip(zip.get()));
  check(archive_write_set_bytes_in_last_block(zip.get(), 1));
  check(archive_write_open(zip.get(), &made, nullptr, keep, nullptr));
  for (const std::string& file : files) {
    const std::string path = folder + '/' + file, bytes = ReadFile(path);
    const std::unique_ptr<archive_entry, decltype(&archive_entry_free)> entry(archive_entry_new(),
                                                                              archive_entry_free);
    struct stat status {};
    stat(path.c_str(), &status);
    archive_entry_set_pathname(entry.get(), (title + '/' + file).c_str());
    archive_entry_set_mode(entry.get(), AE_IFREG | 0600);
    archive_entry_set_mtime(entry.get(), status.st_mtime, 0);
    archive_entry_set_size(entry.get(), static_cast<la_int64_t>(bytes.size()));
    check(archive_write_header(zip.get(), entry.get()));
    check(archive_write_data(zip.get(), bytes.data(), bytes.size()));
    send(std::exchange(made, {}));
  }
  check(archive_write_close(zip.get()));
  send(made);
}

}  // namespace meant::serve
