#include "meant/companions/captions/typed_replies.h"

#include <fcntl.h>
#include <poll.h>

#include <array>
#include <cerrno>
#include <utility>

#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant {

TypedReplies::TypedReplies(const std::string& path, Callback callback)
    : file_(open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {
  if (!file_) throw InputError(path, SystemMessage(errno));
  watcher_ = std::async(std::launch::async, &TypedReplies::Watch, this, path, std::move(callback));
}

void TypedReplies::Watch(const std::string& path, const Callback& callback) const {
  constexpr int kWaitMs = 100;
  constexpr std::size_t kLongestLine = 10'000;
  std::string line;
  const auto end_line = [&] {
    const std::string reply(Trim(CleanLine(std::exchange(line, {}))));
    if (!reply.empty()) callback(reply);
  };
  for (std::array<char, 4096> bytes{};;) {
    const bool last_look = stopping_;
    pollfd waiting{file_.get(), POLLIN, 0};
    if (poll(&waiting, 1, last_look ? 0 : kWaitMs) <= 0) {
      if (last_look) return;
      continue;
    }
    const std::size_t count = ReadSome(file_, bytes.data(), bytes.size(), path);
    if (count == 0) return end_line();
    for (const char byte : std::string_view(bytes.data(), count)) {
      if (byte == '\0' || line.size() == kLongestLine)
        throw InputError(path, "expected short lines of text in UTF-8");
      if (byte == '\n' || byte == '\r') {
        end_line();
      } else {
        line += byte;
      }
    }
  }
}

}  // namespace meant
