#include "net/address.h"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <ifaddrs.h>
#include <net/if.h>
#include <netdb.h>
#include <netinet/in.h>
#include <unistd.h>

#include <array>
#include <climits>
#include <cstring>
#include <fstream>
#include <memory>

#include "meant/base/error.h"
#include "meant/base/text.h"

namespace meant::serve {
namespace {

constexpr const char* kTableOfIpv4 = "/proc/net/tcp";
constexpr const char* kTableOfIpv6 = "/proc/net/tcp6";

std::optional<Address> LookUp(const std::string& host, int port, int flags) {
  addrinfo wanted{};
  wanted.ai_socktype = SOCK_STREAM;
  wanted.ai_flags = flags;
  addrinfo* found = nullptr;
  if (getaddrinfo(host.c_str(), std::to_string(port).c_str(), &wanted, &found) != 0) return {};
  Address address;
  std::memcpy(&address.bytes, found->ai_addr, address.size = found->ai_addrlen);
  freeaddrinfo(found);
  return address;
}

/// An IPv4 address comes as ::ffff:a.b.c.d.
in6_addr AsIpv6(const Address& address) {
  if (address.bytes.ss_family == AF_INET6)
    return reinterpret_cast<const sockaddr_in6&>(address.bytes).sin6_addr;
  in6_addr mapped{};
  mapped.s6_addr32[2] = htonl(0xFFFF);
  mapped.s6_addr32[3] = reinterpret_cast<const sockaddr_in&>(address.bytes).sin_addr.s_addr;
  return mapped;
}

/// As the kernel's tables write it, with so many words of 32 bits.
std::string InTable(const Address& address, int words) {
  const in6_addr number = AsIpv6(address);
  std::string text;
  for (int n = 4 - words; n < 4; ++n) text += fmt::format("{:08X}", number.s6_addr32[n]);
  return fmt::format("{}:{:04X}", text, address.port());
}

std::optional<uid_t> FindOwner(const char* table, const std::string& ends) {
  constexpr int kAccountField = 7, kInodeField = 9;
  std::ifstream in(table);
  for (std::string line; std::getline(in, line);) {
    if (line.find(ends) == std::string::npos) continue;
    const std::vector<std::string> fields = SplitWords(line);
    // A socket that has been closed lingers with no inode, and is listed as root's.
    if (fields.size() > kInodeField && fields[kInodeField] != "0")
      return ParseExactly<uid_t>(fields[kAccountField]);
  }
  return std::nullopt;
}

}  // namespace

Address Address::Find(const std::string& host, int port) {
  if (const auto found = LookUp(host, port, 0)) return *found;
  throw Error(Quoted(host) + " is not an address, or a name that has one");
}

std::optional<Address> Address::Parse(const std::string& host) {
  return LookUp(host, 0, AI_NUMERICHOST);
}

Address Address::OfOwnEnd(const Descriptor& socket) {
  Address address;
  getsockname(socket.get(), reinterpret_cast<sockaddr*>(&address.bytes), &address.size);
  return address;
}

Address Address::OfOtherEnd(const Descriptor& socket) {
  Address address;
  getpeername(socket.get(), reinterpret_cast<sockaddr*>(&address.bytes), &address.size);
  return address;
}

int Address::port() const {
  return ntohs(bytes.ss_family == AF_INET6 ? reinterpret_cast<const sockaddr_in6&>(bytes).sin6_port
                                           : reinterpret_cast<const sockaddr_in&>(bytes).sin_port);
}

bool Address::is_loopback() const {
  const in6_addr number = AsIpv6(*this);
  return IN6_IS_ADDR_LOOPBACK(&number) ||
         (IN6_IS_ADDR_V4MAPPED(&number) && number.s6_addr[12] == IN_LOOPBACKNET);
}

bool Address::is_any() const {
  const in6_addr number = AsIpv6(*this);
  return IN6_IS_ADDR_UNSPECIFIED(&number) ||
         (IN6_IS_ADDR_V4MAPPED(&number) && number.s6_addr32[3] == 0);
}

std::string HostName() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), HOST_NAME_MAX);
  return FoldCase(name.data());
}

std::vector<std::string> NetworkAddresses() {
  ifaddrs* first = nullptr;
  if (getifaddrs(&first) != 0) return {};
  const std::unique_ptr<ifaddrs, decltype(&freeifaddrs)> owner(first, freeifaddrs);
  std::vector<std::string> numbers;
  for (const ifaddrs* each = first; each != nullptr; each = each->ifa_next) {
    if (each->ifa_addr == nullptr || each->ifa_addr->sa_family != AF_INET) continue;
    if ((each->ifa_flags & (IFF_RUNNING | IFF_LOOPBACK)) != IFF_RUNNING) continue;
    std::array<char, INET_ADDRSTRLEN> text{};
    inet_ntop(AF_INET, &reinterpret_cast<const sockaddr_in*>(each->ifa_addr)->sin_addr, text.data(),
              text.size());
    numbers.emplace_back(text.data());
  }
  return numbers;
}

std::optional<uid_t> AccountAtOtherEnd(const Descriptor& socket) {
  const Address own = Address::OfOwnEnd(socket), other = Address::OfOtherEnd(socket);
  const auto ends = [&](int words) {
    return ": " + InTable(other, words) + ' ' + InTable(own, words) + ' ';
  };
  // A table that changes while it is read may skip a line.
  for (int tries = 0; tries < 3; ++tries) {
    if (own.bytes.ss_family == AF_INET) {
      if (const auto owner = FindOwner(kTableOfIpv4, ends(1))) return owner;
    }
    if (const auto owner = FindOwner(kTableOfIpv6, ends(4))) return owner;
  }
  return std::nullopt;
}

bool CanTellAccounts() { return std::ifstream(kTableOfIpv4).good(); }

}  // namespace meant::serve
