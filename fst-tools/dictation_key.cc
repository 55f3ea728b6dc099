#include "dictation_key.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <array>
#include <cerrno>

#include "meant/base/environment.h"
#include "meant/base/error.h"

namespace meant::cli {
namespace {

std::string KeyPipePath() {
  const std::string folder = Variable("XDG_RUNTIME_DIR");
  return folder.empty() ? HomeFolder() + "/.meant-dictate" : folder + "/meant-dictate";
}

}  // namespace

DictationKey::DictationKey() {
  const std::string path = KeyPipePath();
  mkfifo(path.c_str(), 0600);
  // Open for writing too, it never reads as ended.
  pipe_ = Descriptor(open(path.c_str(), O_RDWR | O_NONBLOCK | O_CLOEXEC));
  if (!pipe_) throw Error(path + ": " + SystemMessage(errno));
  if (flock(pipe_.get(), LOCK_EX | LOCK_NB) != 0) throw Error("meant dictate is running already");
}

bool DictationKey::Pressed(int timeout_ms) {
  // A hand that shakes, or holds the key down, presses it once.
  constexpr std::chrono::milliseconds kBounce(600);
  pollfd awaited{pipe_.get(), POLLIN, 0};
  if (poll(&awaited, 1, timeout_ms) <= 0) return false;
  std::array<char, 256> presses{};
  ReadSome(pipe_, presses.data(), presses.size(), "the key");
  const auto now = std::chrono::steady_clock::now();
  return now - std::exchange(last_press_, now) > kBounce;
}

void DictationKey::Await() {
  while (!Pressed(-1)) {
  }
}

void DictationKey::Press() {
  const std::string path = KeyPipePath();
  const Descriptor pipe(open(path.c_str(), O_WRONLY | O_NONBLOCK | O_CLOEXEC));
  if (!pipe) throw Error("meant dictate is not running; start it with --wait-for key");
  WriteAll(pipe, "\n", path);
}

}  // namespace meant::cli
