#include "net/port.h"

#include <fmt/core.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>

#include <cerrno>
#include <thread>

namespace meant::serve {
namespace {

using Clock = Connection::Clock;

void SwitchOn(const Descriptor& socket, int level, int option) {
  const int on = 1;
  setsockopt(socket.get(), level, option, &on, sizeof on);
}

}  // namespace

Port::Port(const std::string& host, int port, const Options& options) : options_(options) {
  const Address wanted = Address::Find(host, port);
  socket_ =
      Descriptor(socket(wanted.bytes.ss_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0));
  if (socket_) SwitchOn(socket_, SOL_SOCKET, SO_REUSEADDR);
  if (socket_ &&
      bind(socket_.get(), reinterpret_cast<const sockaddr*>(&wanted.bytes), wanted.size) == 0 &&
      listen(socket_.get(), SOMAXCONN) == 0) {
    return;
  }
  const int cause = errno;
  const std::string message =
      fmt::format("cannot listen on port {} of {}: {}", port, host, SystemMessage(cause));
  if (cause == EADDRINUSE) throw PortIsTaken(message);
  throw Error(message);
}

bool Port::AwaitClient() {
  constexpr int kLookAgainMs = 100, kIdleMs = -1;
  clients_.remove_if([](const Client& each) { return each.connection.expired(); });
  pollfd door{socket_.get(), POLLIN, 0};
  const bool has_come = poll(&door, 1, clients_.empty() ? kIdleMs : kLookAgainMs) > 0;
  for (Client& client : clients_) {
    const std::shared_ptr<Connection> connection = client.connection.lock();
    if (!connection) continue;
    pollfd end{connection->socket().get(), POLLRDHUP, 0};
    if (!client.hung_up && poll(&end, 1, 0) > 0) client.hung_up = Clock::now();
    if (client.hung_up && Clock::now() - *client.hung_up >= options_.grace)
      connection->CancelWork();
  }
  return has_come;
}

bool Port::MakeRoom() {
  if (Size(clients_) < kMostClients) return true;
  const auto since = [](const Client& client) {
    const auto connection = client.connection.lock();
    return connection ? connection->waiting_since() : Clock::time_point::min();
  };
  const std::vector<Clock::time_point> times = MapEach(clients_, since);
  if (times[ArgMin(times)] == Clock::time_point::max()) return false;
  const auto idlest = std::next(clients_.begin(), ArgMin(times));
  if (const auto connection = idlest->connection.lock()) connection->Drop();
  clients_.erase(idlest);
  return true;
}

void Port::Serve(const std::function<void(Connection&)>& serve) {
  const auto attend = [&serve](const std::shared_ptr<Connection>& connection) {
    try {
      serve(*connection);
    } catch (const std::exception&) {
    }
  };
  while (true) {
    if (!AwaitClient()) continue;
    Descriptor socket(
        MakeRoom() ? accept4(socket_.get(), nullptr, nullptr, SOCK_CLOEXEC | SOCK_NONBLOCK) : -1);
    try {
      if (!socket) throw Gone();
      SwitchOn(socket, IPPROTO_TCP, TCP_NODELAY);
      const auto connection = std::make_shared<Connection>(std::move(socket), options_.certificate);
      clients_.push_back({connection});
      std::thread(attend, connection).detach();
    } catch (const std::exception&) {
      // Out of room, of descriptors or of threads, all of which pass.
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    }
  }
}

}  // namespace meant::serve
