#include "net/http.h"

#include <curl/curl.h>
#include <fmt/core.h>

#include <boost/beast/http/basic_parser.hpp>
#include <boost/beast/http/status.hpp>

#include "meant/base/text.h"

namespace meant::serve {
namespace {

namespace http = boost::beast::http;
using boost::beast::error_code;
using boost::beast::string_view;

std::string AsString(string_view text) { return {text.data(), text.size()}; }

/// Fills a request from a client's bytes.
class RequestParser final : public http::basic_parser</*isRequest=*/true> {
 public:
  /// `unread` keeps what belongs to the next request.
  RequestParser(Connection& client, std::string& unread, std::size_t largest_body)
      : request{client, "", ""}, client_(client), unread_(unread), largest_body_(largest_body) {
    constexpr int kLargestHeader = 32 << 10;
    header_limit(kLargestHeader);
    body_limit(UINT64_MAX);
  }

  void ReadHeader() {
    while (!is_header_done()) Advance();
  }
  void ReadBody() {
    CheckSize(content_length().value_or(0));
    if (!is_done() && FoldCase(request.Header("expect")) == "100-continue")
      client_.Write("HTTP/1.1 100 Continue\r\n\r\n");
    while (!is_done()) Advance();
  }

  HttpRequest request;
  bool is_head = false;
  /// Whether the client speaks HTTP/1.0, which has no chunks.
  bool is_old = false;

 private:
  void CheckSize(std::uint64_t size) const {
    if (size > largest_body_)
      throw Refusal(kTooLarge,
                    fmt::format("the upload is over the limit of {} MiB", largest_body_ >> 20));
  }

  void Advance() {
    // Beast would wait for the end of a chunk's header for ever.
    constexpr std::size_t kMostUnread = 1 << 18;
    error_code error = http::error::need_more;
    if (!unread_.empty())
      unread_.erase(0, put(boost::asio::const_buffer(unread_.data(), unread_.size()), error));
    CheckSize(request.body.size());
    if (error == http::error::need_more && unread_.size() < kMostUnread)
      return client_.ReadInto(unread_);
    if (error) throw Refusal(kBadRequest, "this is not HTTP: " + error.message());
  }

  void on_request_impl(http::verb verb, string_view method, string_view target, int version,
                       error_code& /*error*/) override {
    is_head = verb == http::verb::head;
    is_old = version < 11;
    request.method = is_head ? "GET" : AsString(method);
    request.path = AsString(target.substr(0, target.find('?')));
  }
  void on_field_impl(http::field /*field*/, string_view name, string_view value,
                     error_code& /*error*/) override {
    if (is_header_done()) return;  // A trailer comes too late to be checked.
    std::string& all = request.headers[FoldCase(AsString(name))];
    all += (all.empty() ? "" : ", ") + AsString(value);
  }
  std::size_t on_body_impl(string_view part, error_code& /*error*/) override {
    request.body.append(part.data(), part.size());
    return part.size();
  }
  std::size_t on_chunk_body_impl(std::uint64_t /*left*/, string_view part,
                                 error_code& error) override {
    return on_body_impl(part, error);
  }
  void on_response_impl(int, string_view, int, error_code&) override {}
  void on_header_impl(error_code&) override {}
  void on_body_init_impl(const boost::optional<std::uint64_t>&, error_code&) override {}
  void on_chunk_header_impl(std::uint64_t, string_view, error_code&) override {}
  void on_finish_impl(error_code&) override {}

  Connection& client_;
  std::string& unread_;
  std::size_t largest_body_;
};

void SendReply(HttpReply reply, const RequestParser& asked, bool is_last, Connection& client) {
  const bool in_chunks = reply.stream && !asked.is_old;
  reply.headers["Content-Type"] = reply.type;
  if (in_chunks) reply.headers["Transfer-Encoding"] = "chunked";
  if (!reply.stream) reply.headers["Content-Length"] = std::to_string(reply.body.size());
  if (is_last) reply.headers["Connection"] = "close";
  std::string head =
      fmt::format("HTTP/1.1 {} {}\r\n", static_cast<int>(reply.status),
                  AsString(http::obsolete_reason(http::int_to_status(reply.status))));
  for (const auto& [name, value] : reply.headers) head += fmt::format("{}: {}\r\n", name, value);
  client.Write(head + "\r\n");
  if (asked.is_head) return;
  if (!reply.stream) return client.Write(reply.body);
  reply.stream([&](std::string_view piece) {
    if (!in_chunks) return client.Write(piece);
    if (!piece.empty()) client.Write(fmt::format("{:x}\r\n{}\r\n", piece.size(), piece));
  });
  if (in_chunks) client.Write("0\r\n\r\n");
}

}  // namespace

std::string HttpRequest::Header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

std::string HttpRequest::Subprotocol(const std::string& start) const {
  for (const std::string& each :
       SplitWords(ReplaceAll(Header("sec-websocket-protocol"), ",", " "))) {
    if (!StartsWith(each, start)) continue;
    const std::unique_ptr<char, decltype(&curl_free)> value(
        curl_easy_unescape(nullptr, each.c_str() + start.size(), 0, nullptr), curl_free);
    return value ? value.get() : "";
  }
  return "";
}

bool HttpRequest::has_body() const {
  const std::string length = Header("content-length");
  return !(length.empty() || length == "0") || !Header("transfer-encoding").empty();
}

void ServeHttp(Connection& client, const HttpSite& site) {
  std::string unread;
  for (bool is_last = false; !is_last;) {
    RequestParser parser(client, unread, site.largest_body);
    HttpReply reply;
    Headers headers = site.headers;
    is_last = true;
    try {
      parser.ReadHeader();
      headers.merge(site.admit(parser.request));
      parser.ReadBody();
      is_last = parser.is_old || !parser.keep_alive();
      reply = site.answer(parser.request);
    } catch (const Refusal& refusal) {
      reply = site.refuse(refusal);
    }
    if (reply.upgrade) return reply.upgrade(client, [&] { site.admit(parser.request); });
    reply.headers.merge(headers);
    SendReply(std::move(reply), parser, is_last, client);
  }
  client.Linger();
}

}  // namespace meant::serve
