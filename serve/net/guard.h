// Who may use the server. docs/serving.md gives the reasons.
#pragma once

#include <functional>
#include <string>

#include "net/http.h"

namespace meant::serve {

/// A request proves itself by a secret. Where there is none to ask for, which is only ever on
/// loopback, it must come from our own account, and not from a web page that the account has open.
struct Guard {
  /// Asked at each request, so that it can change. "" is none.
  using Secret = std::function<std::string()>;

  enum class Area {
    kPublic,    ///< Files that hold nothing of anyone.
    kPrograms,  ///< /v1, which only transcribes.
    kPrivate,   ///< The rest, which can export and delete.
  };

  /// Throws Refusal.
  void Check(const HttpRequest& request, Area area) const;

  /// As the user gave it.
  std::string host;
  const Certificate* certificate;
  /// Opens every area.
  Secret token;
  /// Opens all but kPrivate.
  Secret key;
  /// Whether a key is some person's. It then opens what `key` does.
  std::function<bool(const std::string& key)> is_persons_key;
};

/// What the request gives, if that has the form of a person's key; or else "".
std::string PersonsKeyOf(const HttpRequest& request);
/// In a time that tells nothing of either.
bool IsSameSecret(const std::string& a, const std::string& b);

/// Whether the client is a program of the account that runs the server.
bool IsOwnAccount(const Connection& client);

/// 128 random bits, fit for an address.
std::string NewToken();
std::string NewPersonsKey();
/// A key that changes with a random token, and tells nothing of it.
std::string KeyFrom(const std::string& token);

}  // namespace meant::serve
