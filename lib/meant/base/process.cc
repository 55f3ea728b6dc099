#include "meant/base/process.h"

#include <fcntl.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>

#include "meant/base/encoding.h"
#include "meant/base/error.h"

namespace meant {

Descriptor MakeScratchFile() {
  const char* chosen = std::getenv("TMPDIR");
  const std::string folder = chosen != nullptr && *chosen != '\0' ? chosen : "/tmp";
  std::string name = folder + "/meant-XXXXXX";
  Descriptor file(mkostemp(name.data(), O_CLOEXEC));
  if (!file) throw Error(folder + ": cannot make a temporary file: " + SystemMessage(errno));
  unlink(name.c_str());
  return file;
}

Descriptor FileInMemory(std::string_view bytes, const std::string& name) {
  Descriptor file(memfd_create("meant", MFD_CLOEXEC));
  if (!file) throw InputError(name, "cannot read: " + SystemMessage(errno));
  WriteAll(file, bytes, "a copy in memory of " + name);
  lseek(file.get(), 0, SEEK_SET);
  return file;
}

std::string PathOf(const Descriptor& file) { return "/dev/fd/" + std::to_string(file.get()); }

ChildProcess::ChildProcess(std::vector<std::string> arguments, const Descriptor& input)
    : messages_(MakeScratchFile()) {
  const auto fail = [&](int error) {
    throw Error("cannot run " + arguments[0] + ": " + SystemMessage(error));
  };
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail(errno);
  output_ = Descriptor(ends[0]);
  const Descriptor write_end(ends[1]);

  std::vector<char*> argv(arguments.size() + 1, nullptr);
  for (std::size_t i = 0; i < arguments.size(); ++i) argv[i] = arguments[i].data();
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  if (input) {
    posix_spawn_file_actions_adddup2(&actions, input.get(), STDIN_FILENO);
  } else {
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  }
  posix_spawn_file_actions_adddup2(&actions, write_end.get(), STDOUT_FILENO);
  posix_spawn_file_actions_adddup2(&actions, messages_.get(), STDERR_FILENO);
  pid_t id = 0;
  const int error = posix_spawnp(&id, argv[0], &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error == ENOENT) return;
  if (error != 0) fail(error);
  started_ = true;
  id_ = id;
}

ChildProcess::~ChildProcess() {
  if (id_ == 0) return;
  kill(id_, SIGKILL);
  Wait();
}

bool ChildProcess::Wait() {
  output_ = Descriptor();
  if (id_ == 0) return false;
  int status = 0;
  while (waitpid(id_, &status, 0) < 0 && errno == EINTR) {
  }
  id_ = 0;
  return WIFEXITED(status) && WEXITSTATUS(status) == 0;
}

std::string ChildProcess::LastMessage() const {
  constexpr off_t kTail = 400;
  const off_t start = std::max<off_t>(lseek(messages_.get(), 0, SEEK_END) - kTail, 0);
  std::string tail(kTail, '\0');
  tail.resize(std::max<ssize_t>(pread(messages_.get(), tail.data(), kTail, start), 0));
  tail.erase(tail.find_last_not_of(" \r\n") + 1);
  return CleanLine(tail.substr(tail.find_last_of("\r\n") + 1));
}

}  // namespace meant
