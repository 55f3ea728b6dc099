#pragma once

#include <optional>
#include <string>

#include "net/guard.h"
#include "net/own_certificate.h"
#include "net/port.h"
#include "people.h"
#include "routes.h"

namespace meant::serve {

/// How the web's clients come in: the port, its encryption and its secrets. Off loopback, it makes
/// what it needs of these and was not given.
class Entrance {
 public:
  struct Options {
    std::string host;
    /// By default the usual one, or any if that is taken.
    std::optional<int> port;
    std::optional<Certificate> certificate;
    bool allows_plain_http;
    /// Either may be "".
    std::string token;
    std::string key;
  };

  /// `people` must outlive it. Throws Error.
  Entrance(Options options, People& people);
  Entrance(const Entrance&) = delete;
  Entrance& operator=(const Entrance&) = delete;

  Port& port() { return port_; }
  bool is_loopback() const { return is_loopback_; }
  const Guard& guard() const { return guard_; }
  /// What a device needs before it can be trusted with anything.
  Routes PublicRoutes() const;

  /// Of the page, with no secret in it.
  std::string address() const;
  /// For the user: the address alone on the first line, and then how other devices get in. It holds
  /// the secrets that were made, but none that the user chose.
  std::string Welcome(bool is_for_terminal) const;

 private:
  const Certificate* certificate() const;

  Options options_;
  bool is_loopback_;
  bool makes_token_;
  /// What other devices call this computer.
  std::string name_;
  std::optional<OwnCertificate> own_certificate_;
  Port port_;
  Guard guard_;
};

}  // namespace meant::serve
