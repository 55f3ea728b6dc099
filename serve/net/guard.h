// Who may use the server. docs/serving.md gives the reasons.
#pragma once

#include <string>

#include "net/http.h"

namespace meant::serve {

/// Each check throws Refusal.
struct Guard {
  /// That the request was meant for this server, and was not sent by another site's page.
  void CheckSite(const HttpRequest& request) const;
  /// That it has the token; or, where there is none, that it comes from our own account.
  void CheckUser(const HttpRequest& request) const;

  /// As the user gave it.
  std::string host;
  bool is_loopback;
  const Certificate* certificate;
  std::string token;
};

/// 128 random bits, fit for an address.
std::string NewToken();
/// This computer's.
std::string HostName();

}  // namespace meant::serve
