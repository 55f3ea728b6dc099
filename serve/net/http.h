// HTTP/1.1 on one connection. Boost.Beast parses it.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "net/connection.h"
#include "net/refusal.h"

namespace meant::serve {

using Headers = std::map<std::string, std::string>;

struct HttpRequest {
  /// "" if it is absent. `name` is in lower case.
  std::string Header(const std::string& name) const;
  bool has_body() const;
  /// A browser can set no header on a WebSocket, so it gives such things as a subprotocol: `start`,
  /// and then the value, escaped as in an address. "" if there is none.
  std::string Subprotocol(const std::string& start) const;
  /// Whether it is a browser that asks what a page of another origin may send.
  bool is_preflight() const { return method == "OPTIONS" && !has_body(); }

  const Connection& client;
  /// HEAD comes as GET.
  std::string method;
  /// Without the query.
  std::string path;
  Headers headers{};
  std::string body{};
};

struct HttpReply {
  using Send = std::function<void(std::string_view)>;

  std::string type;
  std::string body{};
  Status status = kOk;
  Headers headers{};
  /// In place of `body`: sends it piece by piece.
  std::function<void(const Send&)> stream{};
  /// In place of all that: takes over the connection, to speak another protocol. Since that may
  /// outlast a secret, `readmit` throws Refusal if the request would no longer be let in.
  std::function<void(Connection&, const std::function<void()>& readmit)> upgrade{};
};

struct HttpSite {
  std::size_t largest_body;
  /// For every reply.
  Headers headers;
  /// Sees each request before its body is read, and may throw Refusal. Returns headers for its
  /// reply.
  std::function<Headers(const HttpRequest&)> admit;
  std::function<HttpReply(const HttpRequest&)> answer;
  std::function<HttpReply(const Refusal&)> refuse;
};

/// Answers requests until the client leaves, or one is refused unread. Throws Gone.
void ServeHttp(Connection& client, const HttpSite& site);

}  // namespace meant::serve
