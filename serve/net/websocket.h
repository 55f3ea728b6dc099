// Messages over a connection that has asked for WebSocket. Boost.Beast frames them.
#pragma once

#include <memory>
#include <string>

#include "net/http.h"

namespace meant::serve {

/// One thread may read while others write. All throw Gone.
class WebSocket {
 public:
  /// Throws Refusal if the request is for something else.
  static void RequireHandshake(const HttpRequest& request);

  /// Answers the request whose headers these are. A longer message than `largest` ends it.
  WebSocket(Connection& client, const Headers& headers, std::size_t largest);
  ~WebSocket();

  /// Gives up when nothing has gone either way for Connection::kPatience.
  std::string Read();
  void Write(const std::string& text);
  /// Asks the client to leave. Nothing more is written, and Read goes on until it has.
  void Close();

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace meant::serve
