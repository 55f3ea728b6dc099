#pragma once

#include <atomic>
#include <chrono>
#include <memory>

#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "net/certificate.h"
#include "net/stream.h"

struct ssl_st;

namespace meant::serve {

/// One client's socket. One thread at a time reads or writes it, and any may watch it or drop it.
class Connection final : public Stream {
 public:
  using Clock = std::chrono::steady_clock;
  /// How long a client may keep us waiting.
  static constexpr std::chrono::seconds kPatience{120};

  /// `socket` must not block. `certificate` may be null.
  Connection(Descriptor socket, const Certificate* certificate);

  void ReadInto(std::string& buffer) override;
  void Write(std::string_view bytes) override;
  /// Whether the socket has something to read.
  bool HasInput() const;
  /// Whether it has, or has been closed, within about a second. It may go on while another thread
  /// writes.
  bool AwaitInput() const;
  /// Takes what the client is still sending, for a while. Closing on it would lose our last reply.
  void Linger();

  const Descriptor& socket() const { return socket_; }
  /// Work that is run under this stops when the client has gone.
  const CallControl& call() const { return call_; }
  /// Since when it has waited for the client; or else the end of time.
  Clock::time_point waiting_since() const { return waiting_since_; }
  void CancelWork() { call_.Cancel(); }
  void Drop();

 private:
  /// Repeats `step`, a read or a write, until it moves some bytes. Returns how many.
  template <typename Step>
  std::size_t Persist(short event, const Step& step);

  Descriptor socket_;
  std::unique_ptr<ssl_st, void (*)(ssl_st*)> tls_;
  CallControl call_;
  std::atomic<Clock::time_point> waiting_since_{Clock::now()};
  Clock::time_point last_moment_ = Clock::time_point::max();
};

}  // namespace meant::serve
