// The two ends of a TCP connection, and whose they are.
#pragma once

#include <sys/socket.h>
#include <sys/types.h>

#include <optional>
#include <string>
#include <vector>

#include "meant/base/files.h"

namespace meant::serve {

struct Address {
  /// `host` is a name or a number. Throws Error.
  static Address Find(const std::string& host, int port);
  /// Nothing unless `host` is an IP address.
  static std::optional<Address> Parse(const std::string& host);
  static Address OfOwnEnd(const Descriptor& socket);
  static Address OfOtherEnd(const Descriptor& socket);

  int port() const;
  bool is_loopback() const;
  /// Whether it stands for all of the computer's addresses.
  bool is_any() const;

  sockaddr_storage bytes{};
  socklen_t size = sizeof bytes;
};

/// This computer's.
std::string HostName();
/// This computer's IPv4 addresses on the networks that it is connected to, but for loopback.
std::vector<std::string> NetworkAddresses();

/// The account that holds the other end, if that is on this computer and still open.
std::optional<uid_t> AccountAtOtherEnd(const Descriptor& socket);
/// Whether this system tells that at all.
bool CanTellAccounts();

}  // namespace meant::serve
