// Single HTTP requests, over libcurl.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <string_view>

#include "settings.h"
#include "watcher.h"

namespace meant::fetch {

/// A failure that may pass, such as a broken connection or a busy server.
class PassingError : public Error {
 public:
  using Error::Error;
};

/// No connection could be made, or nothing came over it.
class Unreachable : public PassingError {
 public:
  using PassingError::PassingError;
};

struct Reply {
  int status = 0;
  /// By their names in lower case.
  std::map<std::string, std::string> headers;
  /// The whole address that it redirects to, or "".
  std::string redirect;
  /// What its Retry-After asks for, or 0.
  std::int64_t retry_after_seconds = 0;

  /// "" if there is none.
  std::string Header(const std::string& name) const;
};

/// "https://host:port". Throws InputError unless `address` is one of HTTP or HTTPS.
std::string OriginOf(const std::string& address);

/// Keeps its connections open from one request to the next, and follows no redirect.
class HttpClient {
 public:
  /// Takes a successful reply's body, piece by piece. It may throw.
  using Receiver = std::function<void(const Reply& reply, std::string_view bytes)>;

  /// Both must outlive the client.
  HttpClient(const Settings& settings, Watcher& watcher);

  /// Any status is a reply. These throw PassingError, Cancelled, or Error for what will not pass.
  Reply Head(const std::string& address) { return Send(address, 0, nullptr); }
  /// Asks for the bytes from `first` on.
  Reply Get(const std::string& address, std::int64_t first, const Receiver& receive) {
    return Send(address, first, receive);
  }

  /// From now on, the endpoint gets the token. False if there is none, or it gets it already.
  bool StartSendingToken();
  /// Whether any server has replied yet.
  bool has_had_reply() const { return has_had_reply_; }

 private:
  Reply Send(const std::string& address, std::int64_t first, const Receiver& receive);
  void Configure(const std::string& address, int patience_seconds);

  const Settings& settings_;
  Watcher& watcher_;
  std::unique_ptr<void, void (*)(void*)> curl_;
  bool sends_token_ = false;
  bool has_had_reply_ = false;
};

}  // namespace meant::fetch
