#include "meant/train/matrix_file.h"

#include <unistd.h>

#include <cerrno>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "meant/base/error.h"

namespace meant {
namespace {

[[noreturn]] void Fail() {
  const std::string cause = std::generic_category().message(errno);
  throw Error(std::filesystem::temp_directory_path().string() +
              ": cannot keep the training features here (" + cause +
              "); set TMPDIR to a folder with room");
}

/// Repeats pread or pwrite until all is done.
template <typename Byte, typename Call>
void Transfer(Call call, int descriptor, Byte* bytes, std::size_t size, std::int64_t offset) {
  while (size > 0) {
    const ssize_t done = call(descriptor, bytes, size, offset);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) Fail();
    bytes += done;
    offset += done;
    size -= done;
  }
}

}  // namespace

MatrixFile::MatrixFile() {
  std::string path = (std::filesystem::temp_directory_path() / "meant-XXXXXX").string();
  descriptor_ = mkstemp(path.data());
  if (descriptor_ < 0) Fail();
  unlink(path.c_str());
}

MatrixFile::~MatrixFile() { close(descriptor_); }

MatrixFile::Entry MatrixFile::Append(const Matrix& matrix) {
  const std::size_t size = matrix.size() * sizeof(float);
  const Entry entry{size_.fetch_add(static_cast<std::int64_t>(size)), matrix.rows(), matrix.cols()};
  Transfer(pwrite, descriptor_, reinterpret_cast<const char*>(matrix.data()), size, entry.offset);
  return entry;
}

Matrix MatrixFile::Read(const Entry& entry) const {
  Matrix matrix(entry.rows, entry.cols);
  Transfer(pread, descriptor_, reinterpret_cast<char*>(matrix.data()),
           matrix.size() * sizeof(float), entry.offset);
  return matrix;
}

}  // namespace meant
