#include "net/connection.h"

#include <openssl/err.h>
#include <openssl/ssl.h>
#include <poll.h>
#include <sys/socket.h>

#include <array>
#include <cerrno>

namespace meant::serve {

constexpr std::size_t kBlockSize = 1 << 16;

Connection::Connection(Descriptor socket, const Certificate* certificate)
    : socket_(std::move(socket)), tls_(nullptr, SSL_free) {
  if (certificate == nullptr) return;
  tls_.reset(SSL_new(certificate->context()));
  if (!tls_ || SSL_set_fd(tls_.get(), socket_.get()) != 1) throw Gone();
  SSL_set_accept_state(tls_.get());
}

template <typename Step>
std::size_t Connection::Persist(short event, const Step& step) {
  waiting_since_ = Clock::now();
  const Clock::time_point deadline = std::min(Clock::now() + kPatience, last_moment_);
  for (pollfd awaited{socket_.get(), event, 0}; Clock::now() < deadline;) {
    if (tls_) ERR_clear_error();
    const int count = static_cast<int>(step());
    if (count > 0) {
      waiting_since_ = Clock::time_point::max();
      return count;
    }
    if (tls_) {
      const int wish = SSL_get_error(tls_.get(), count);
      if (wish != SSL_ERROR_WANT_READ && wish != SSL_ERROR_WANT_WRITE) break;
      awaited.events = wish == SSL_ERROR_WANT_READ ? POLLIN : POLLOUT;
    } else if (count == 0 || (errno != EAGAIN && errno != EINTR)) {
      break;
    }
    poll(&awaited, 1, /*timeout=*/1000);
  }
  throw Gone();
}

void Connection::ReadInto(std::string& buffer) {
  std::array<char, kBlockSize> block;
  const std::size_t count = Persist(POLLIN, [&] {
    return tls_ ? SSL_read(tls_.get(), block.data(), kBlockSize)
                : recv(socket_.get(), block.data(), kBlockSize, 0);
  });
  buffer.append(block.data(), count);
}

void Connection::Write(std::string_view bytes) {
  while (!bytes.empty()) {
    const int size = static_cast<int>(std::min(bytes.size(), kBlockSize));
    bytes.remove_prefix(Persist(POLLOUT, [&] {
      return tls_ ? SSL_write(tls_.get(), bytes.data(), size)
                  : send(socket_.get(), bytes.data(), size, MSG_NOSIGNAL);
    }));
  }
}

bool Connection::HasInput() const {
  char byte = 0;
  return recv(socket_.get(), &byte, 1, MSG_PEEK) > 0;
}

bool Connection::AwaitInput() const {
  pollfd awaited{socket_.get(), POLLIN, 0};
  return poll(&awaited, 1, /*timeout=*/1000) > 0;
}

void Connection::Linger() {
  if (tls_) SSL_shutdown(tls_.get());
  shutdown(socket_.get(), SHUT_WR);
  last_moment_ = Clock::now() + std::chrono::seconds(10);
  try {
    for (std::string unwanted;; unwanted.clear()) ReadInto(unwanted);
  } catch (const Gone&) {
  }
}

void Connection::Drop() {
  CancelWork();
  shutdown(socket_.get(), SHUT_RDWR);
}

}  // namespace meant::serve
