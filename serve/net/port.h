#pragma once

#include <functional>
#include <list>
#include <optional>

#include "net/address.h"
#include "net/connection.h"

namespace meant::serve {

class PortIsTaken : public Error {
 public:
  using Error::Error;
};

/// Listens, and gives each client a thread, so that none can hold up another.
class Port {
 public:
  /// With more, the one that has kept us waiting longest is dropped.
  static constexpr int kMostClients = 64;

  struct Options {
    const Certificate* certificate = nullptr;
    /// How long its work goes on once a client has stopped sending for good. It may have left, or
    /// only be waiting for the answer.
    std::chrono::seconds grace{0};
  };

  /// Port 0 is any that is free. Throws Error.
  Port(const std::string& host, int port, const Options& options);

  Address address() const { return Address::OfOwnEnd(socket_); }
  /// Whatever `serve` throws only ends that connection.
  [[noreturn]] void Serve(const std::function<void(Connection&)>& serve);

 private:
  struct Client {
    /// Its thread owns it, so that the socket closes as soon as that is done.
    std::weak_ptr<Connection> connection;
    std::optional<Connection::Clock::time_point> hung_up{};
  };

  /// Waits a while for a new client, and meanwhile cancels the work of those that have gone.
  bool AwaitClient();
  bool MakeRoom();

  Options options_;
  Descriptor socket_;
  std::list<Client> clients_;
};

}  // namespace meant::serve
