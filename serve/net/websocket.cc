#include "net/websocket.h"

#include <boost/asio/io_context.hpp>
#include <boost/beast/core/buffers_to_string.hpp>
#include <boost/beast/core/flat_buffer.hpp>
#include <boost/beast/websocket/stream.hpp>
#include <mutex>

#include "meant/base/text.h"

namespace meant::serve {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;

/// A Connection as Beast wants it. Whoever is inside Beast holds the mutex, but for a reader while
/// it waits, and so Beast sees one read and one write at once as it would on a strand.
struct Transport {
  // NOLINTBEGIN(readability-identifier-naming): Asio's names
  using executor_type = asio::io_context::executor_type;
  executor_type get_executor() { return unused.get_executor(); }

  template <typename Buffers>
  std::size_t read_some(const Buffers& buffers) {
    if (unread.empty()) Receive();
    const std::size_t count = asio::buffer_copy(buffers, asio::buffer(unread));
    unread.erase(0, count);
    return count;
  }
  template <typename Buffers>
  std::size_t write_some(const Buffers& buffers) {
    if (!is_closing) Send(beast::buffers_to_string(buffers));
    return asio::buffer_size(buffers);
  }
  template <typename Buffers>
  std::size_t read_some(const Buffers& buffers, beast::error_code& error) {
    error = {};
    return read_some(buffers);
  }
  template <typename Buffers>
  std::size_t write_some(const Buffers& buffers, beast::error_code& error) {
    error = {};
    return write_some(buffers);
  }
  friend void teardown(beast::role_type /*role*/, Transport& transport, beast::error_code& error) {
    error = {};
    transport.client.Linger();
  }
  // NOLINTEND(readability-identifier-naming)

  explicit Transport(Connection& its_client) : client(its_client) {}

  void Receive() {
    for (bool has_input = false; !has_input;) {
      if (Connection::Clock::now() > last_used + Connection::kPatience) throw Gone();
      mutex.unlock();
      has_input = client.AwaitInput();
      mutex.lock();
    }
    client.ReadInto(unread);
    if (!is_closing) last_used = Connection::Clock::now();
  }
  void Send(std::string_view bytes) {
    client.Write(bytes);
    last_used = Connection::Clock::now();
  }

  Connection& client;
  asio::io_context unused;
  std::mutex mutex;
  std::string unread;
  Connection::Clock::time_point last_used = Connection::Clock::now();
  bool is_closing = false;
};

}  // namespace

struct WebSocket::State {
  explicit State(Connection& client) : stream(client) {}

  beast::websocket::stream<Transport, /*deflateSupported=*/false> stream;
};

void WebSocket::RequireHandshake(const HttpRequest& request) {
  if (FoldCase(request.Header("upgrade")) != "websocket")
    throw Refusal(kBadRequest, request.path + " is a WebSocket");
}

WebSocket::WebSocket(Connection& client, const Headers& headers, std::size_t largest)
    : state_(std::make_unique<State>(client)) {
  namespace http = beast::http;
  http::request<http::empty_body> request(http::verb::get, "/", /*version=*/11);
  for (const auto& [name, value] : headers) request.set(name, value);
  // A browser that has offered subprotocols must be given one. The others hold secrets.
  const bool has_offered = IsAmong(
      "realtime", ReplaceAll(std::string(request[http::field::sec_websocket_protocol]), ",", " "));
  state_->stream.set_option(beast::websocket::stream_base::decorator([=](auto& reply) {
    reply.set(http::field::server, "meant");
    if (has_offered) reply.set(http::field::sec_websocket_protocol, "realtime");
  }));
  state_->stream.read_message_max(largest);
  state_->stream.auto_fragment(false);
  beast::error_code error;
  state_->stream.accept(request, error);
  if (error) throw Gone();
}

WebSocket::~WebSocket() = default;

std::string WebSocket::Read() {
  const std::lock_guard lock(state_->stream.next_layer().mutex);
  beast::flat_buffer message;
  beast::error_code error;
  state_->stream.read(message, error);
  if (error) throw Gone();
  return beast::buffers_to_string(message.data());
}

void WebSocket::Write(const std::string& text) {
  const std::lock_guard lock(state_->stream.next_layer().mutex);
  beast::error_code error;
  state_->stream.write(asio::buffer(text), error);
  if (error) throw Gone();
}

void WebSocket::Close() {
  // Beast's own close would read the client's answer, which is the reader's to take.
  constexpr std::string_view kCloseForPolicy = "\x88\x02\x03\xf0";
  Transport& transport = state_->stream.next_layer();
  const std::lock_guard lock(transport.mutex);
  if (!std::exchange(transport.is_closing, true)) transport.Send(kCloseForPolicy);
}

}  // namespace meant::serve
