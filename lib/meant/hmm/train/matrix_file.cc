#include "meant/hmm/train/matrix_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>

#include "meant/base/error.h"
#include "meant/base/process.h"

namespace meant {

MatrixFile::MatrixFile() : file_(MakeScratchFile()) {}

MatrixFile::MatrixFile(const std::string& path)
    : path_(path), file_(open(path.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600)) {
  if (!file_) Fail(SystemMessage(errno));
}

void MatrixFile::Fail(const std::string& cause) const {
  if (!path_.empty()) throw Error(path_ + ": cannot keep the training features here: " + cause);
  throw Error("cannot keep the training features in a temporary file (" + cause +
              "); set TMPDIR to a folder with room");
}

/// Repeats pread or pwrite until all is done.
template <typename Byte, typename Call>
void MatrixFile::Transfer(Call call, Byte* bytes, std::size_t size, std::int64_t offset) const {
  while (size > 0) {
    const ssize_t done = call(file_.get(), bytes, size, offset);
    if (done < 0 && errno == EINTR) continue;
    if (done <= 0) Fail(done == 0 ? "the file was cut short" : SystemMessage(errno));
    bytes += done;
    offset += done;
    size -= done;
  }
}

MatrixFile::Entry MatrixFile::Append(const Matrix& matrix) {
  const std::size_t size = matrix.size() * sizeof(float);
  const Entry entry{size_.fetch_add(static_cast<std::int64_t>(size)), matrix.rows(), matrix.cols()};
  Transfer(pwrite, reinterpret_cast<const char*>(matrix.data()), size, entry.offset);
  return entry;
}

Matrix MatrixFile::Read(const Entry& entry) const {
  Matrix matrix(entry.rows, entry.cols);
  Transfer(pread, reinterpret_cast<char*>(matrix.data()), matrix.size() * sizeof(float),
           entry.offset);
  return matrix;
}

void MatrixFile::Sync() const {
  if (!path_.empty() && fsync(file_.get()) != 0) Fail(SystemMessage(errno));
}

}  // namespace meant
