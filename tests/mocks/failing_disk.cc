// For LD_PRELOAD: makes writing go wrong for the files in the folder $FAILING_FOLDER.
// $FAILURE is "full" or "kill", then "-at-write" (after a few bytes) or "-at-sync".
#include <sys/syscall.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <climits>
#include <csignal>
#include <cstdlib>
#include <string>

namespace {

constexpr off_t kRoom = 1000;

std::string Setting(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool FailsAt(const std::string& moment, int file) {
  std::array<char, PATH_MAX> path{};
  const std::string link = "/proc/self/fd/" + std::to_string(file);
  return Setting("FAILURE").find(moment) != std::string::npos &&
         readlink(link.c_str(), path.data(), path.size() - 1) > 0 &&
         std::string(path.data()).rfind(Setting("FAILING_FOLDER") + '/', 0) == 0;
}

int Fail() {
  if (Setting("FAILURE").rfind("kill", 0) == 0) kill(getpid(), SIGKILL);
  errno = ENOSPC;
  return -1;
}

}  // namespace

// The labels give these functions the C library's names.
ssize_t FailingWrite(int file, const char* data, size_t size) __asm__("write");
ssize_t FailingWriteAt(int file, const char* data, size_t size, off_t offset) __asm__("pwrite");
int FailingSync(int file) __asm__("fsync");

ssize_t FailingWrite(int file, const char* data, size_t size) {
  if (FailsAt("-at-write", file)) {
    const off_t left = kRoom - lseek(file, 0, SEEK_CUR);
    if (left <= 0) return Fail();
    if (size > static_cast<size_t>(left)) size = left;
  }
  return syscall(SYS_write, file, data, size);
}

ssize_t FailingWriteAt(int file, const char* data, size_t size, off_t offset) {
  if (offset + static_cast<off_t>(size) > kRoom && FailsAt("-at-write", file)) return Fail();
  return syscall(SYS_pwrite64, file, data, size, offset);
}

int FailingSync(int file) {
  return FailsAt("-at-sync", file) ? Fail() : static_cast<int>(syscall(SYS_fsync, file));
}
