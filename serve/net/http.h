// HTTP/1.1 on one connection. Boost.Beast parses it.
#pragma once

#include <functional>
#include <map>
#include <string>

#include "net/connection.h"
#include "net/refusal.h"

namespace meant::serve {

struct HttpRequest {
  /// "" if it is absent. `name` is in lower case.
  std::string Header(const std::string& name) const;

  const Connection& client;
  /// HEAD comes as GET.
  std::string method;
  /// Without the query.
  std::string path;
  std::map<std::string, std::string> headers{};
  std::string body{};
};

struct HttpReply {
  using Send = std::function<void(std::string_view)>;

  std::string type;
  std::string body{};
  Status status = kOk;
  std::map<std::string, std::string> headers{};
  /// In place of `body`: sends it piece by piece.
  std::function<void(const Send&)> stream{};
};

struct HttpSite {
  std::size_t largest_body;
  /// For every reply.
  std::map<std::string, std::string> headers;
  /// Sees each request before its body is read, and may throw Refusal.
  std::function<void(const HttpRequest&)> admit;
  std::function<HttpReply(const HttpRequest&)> answer;
  std::function<HttpReply(const Refusal&)> refuse;
};

/// Answers requests until the client leaves, or one is refused unread. Throws Gone.
void ServeHttp(Connection& client, const HttpSite& site);

}  // namespace meant::serve
