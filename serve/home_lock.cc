#include "home_lock.h"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>

#include "folders.h"
#include "meant/base/error.h"

namespace meant::serve {

HomeLock::HomeLock(const std::filesystem::path& home) : path_(home / ".lock") {
  MakePrivateFolder(home);
  file_ = Descriptor(open(path_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0600));
  if (file_ && flock(file_.get(), LOCK_EX | LOCK_NB) == 0 && ftruncate(file_.get(), 0) == 0) return;
  if (errno != EWOULDBLOCK) throw Error(path_ + ": cannot lock: " + SystemMessage(errno));
  const std::string address = ReadFile(path_);
  throw Error(home.string() + ": another meant serve " +
              (address.empty() ? "is starting on this home" : "has this home, at " + address) +
              " (use that one, stop it, or give another --home)");
}

void HomeLock::SetAddress(const std::string& address) { WriteAll(file_, address, path_); }

}  // namespace meant::serve
