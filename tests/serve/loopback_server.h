#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <thread>
#include <vector>

#include "meant/base/files.h"

struct ssl_ctx_st;

namespace meant::testing {

struct Request {
  std::string method;
  /// Of a request to a proxy, the whole address.
  std::string target;
  /// By their names in lower case.
  std::map<std::string, std::string> headers;
};

struct Response {
  int status = 200;
  /// Content-Length is added, unless it is here.
  std::map<std::string, std::string> headers{};
  std::string body{};
  /// The connection ends after this many bytes of the body, or with `stalls` falls silent.
  std::size_t cut_after = std::string::npos;
  bool stalls = false;
};

/// Answers one request for each connection, in turn, on a port of 127.0.0.1.
class LoopbackServer {
 public:
  using Handler = std::function<Response(const Request&)>;

  /// Given a path, it speaks TLS, and writes its self-signed certificate there.
  explicit LoopbackServer(Handler handler, const std::string& certificate_path = "");
  ~LoopbackServer();

  const std::string& address() const { return address_; }
  /// Those since the last call.
  std::vector<Request> TakeRequests();

 private:
  void Answer(const Descriptor& connection);

  Handler handler_;
  std::shared_ptr<ssl_ctx_st> tls_;
  Descriptor listener_;
  std::string address_;
  std::mutex mutex_;
  std::vector<Request> requests_;
  std::thread thread_;
};

}  // namespace meant::testing
