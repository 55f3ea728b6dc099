#include "http_client.h"

#include <curl/curl.h>

#include <array>
#include <exception>
#include <utility>

#include "meant/base/text.h"

namespace meant::fetch {
namespace {

/// What libcurl's callbacks share. No exception may pass through it, so one is kept for later.
struct Exchange {
  CURL* curl;
  Watcher& watcher;
  const HttpClient::Receiver& receive;
  Reply reply{};
  std::size_t ignored_bytes = 0;
  std::exception_ptr failure{};

  template <typename Step>
  bool Succeeds(const Step& step) noexcept {
    try {
      step();
    } catch (...) {
      failure = std::current_exception();
    }
    return !failure;
  }

  void TakeHeader(std::string_view line) {
    line = line.substr(0, line.find_first_of("\r\n"));
    if (StartsWith(line, "HTTP/")) {
      long status = 0;
      curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, &status);
      reply = {static_cast<int>(status), {}, ""};
    } else if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
      reply.headers[FoldCase(line.substr(0, colon))] = Trim(line.substr(colon + 1));
    }
  }

  void TakeBody(std::string_view bytes) {
    if (reply.status / 100 == 2) return receive(reply, bytes);
    constexpr std::size_t kLongestErrorPage = 1 << 20;
    ignored_bytes += bytes.size();
    if (ignored_bytes > kLongestErrorPage) throw Error("the server sends an endless error page");
  }
};

template <void (Exchange::*Take)(std::string_view)>
std::size_t OnBytes(char* bytes, std::size_t /*one*/, std::size_t size, Exchange* exchange) {
  return exchange->Succeeds([&] { (exchange->*Take)({bytes, size}); }) ? size : 0;
}

int OnTick(Exchange* exchange, curl_off_t /*to_get*/, curl_off_t /*got*/, curl_off_t /*to_send*/,
           curl_off_t /*sent*/) {
  return exchange->Succeeds([&] { exchange->watcher.Wait(0); }) ? 0 : 1;
}

[[noreturn]] void Fail(CURLcode code, const std::string& origin, const std::string& detail) {
  const std::string message = origin + ": " + detail;
  switch (code) {
    case CURLE_PEER_FAILED_VERIFICATION:
    case CURLE_SSL_CACERT_BADFILE:
      throw Error(message +
                  "; if your network has its own authority, name its certificate in "
                  "SSL_CERT_FILE");
    case CURLE_COULDNT_RESOLVE_PROXY:
      throw Unreachable("cannot find the proxy that leads to " + origin +
                        "; check the connection, and the variable https_proxy");
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_CONNECT:
    case CURLE_OPERATION_TIMEDOUT:
      throw Unreachable("cannot reach " + origin +
                        "; check that this computer is connected to the internet");
    case CURLE_SSL_CONNECT_ERROR:
    case CURLE_SEND_ERROR:
    case CURLE_RECV_ERROR:
    case CURLE_GOT_NOTHING:
    case CURLE_PARTIAL_FILE:
    case CURLE_HTTP2:
    case CURLE_HTTP2_STREAM:
      throw PassingError("the connection to " + origin + " broke");
    default:
      throw Error(message);
  }
}

CURL* StartCurl() {
  static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  CURL* curl = started == CURLE_OK ? curl_easy_init() : nullptr;
  if (curl == nullptr) throw Error("cannot start libcurl");
  return curl;
}

}  // namespace

std::string Reply::Header(const std::string& name) const {
  const auto found = headers.find(name);
  return found == headers.end() ? "" : found->second;
}

std::string OriginOf(const std::string& address) {
  const std::unique_ptr<CURLU, void (*)(CURLU*)> url(curl_url(), curl_url_cleanup);
  const auto part = [&](CURLUPart which) {
    char* text = nullptr;
    curl_url_get(url.get(), which, &text, CURLU_NO_DEFAULT_PORT);
    const std::unique_ptr<char, void (*)(void*)> owner(text, curl_free);
    return text == nullptr ? "" : FoldCase(text);
  };
  if (curl_url_set(url.get(), CURLUPART_URL, address.c_str(), 0) != CURLUE_OK ||
      (part(CURLUPART_SCHEME) != "http" && part(CURLUPART_SCHEME) != "https")) {
    throw InputError(Quoted(address) + " is not an address that starts with https:// or http://");
  }
  const std::string port = part(CURLUPART_PORT);
  return part(CURLUPART_SCHEME) + "://" + part(CURLUPART_HOST) + (port.empty() ? "" : ":" + port);
}

HttpClient::HttpClient(const Settings& settings, Watcher& watcher)
    : settings_(settings), watcher_(watcher), curl_(StartCurl(), curl_easy_cleanup) {}

bool HttpClient::StartSendingToken() {
  return !settings_.token.empty() && !std::exchange(sends_token_, true);
}

void HttpClient::Configure(const std::string& address, int patience_seconds) {
  CURL* curl = curl_.get();
  curl_easy_reset(curl);
  curl_easy_setopt(curl, CURLOPT_URL, address.c_str());
  curl_easy_setopt(curl, CURLOPT_USERAGENT, "meant");
  curl_easy_setopt(curl, CURLOPT_NOSIGNAL, 1L);
  // Or neither a time limit nor cancelling could end the wait for a name server that is silent.
  curl_easy_setopt(curl, CURLOPT_QUICK_EXIT, 1L);
  // Sizes and offsets must be those of the file itself.
  curl_easy_setopt(curl, CURLOPT_ACCEPT_ENCODING, "identity");
  curl_easy_setopt(curl, CURLOPT_SUPPRESS_CONNECT_HEADERS, 1L);
  curl_easy_setopt(curl, CURLOPT_BUFFERSIZE, 1L << 18);
  curl_easy_setopt(curl, CURLOPT_CONNECTTIMEOUT, long{patience_seconds});
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_TIME, long{patience_seconds});
  curl_easy_setopt(curl, CURLOPT_LOW_SPEED_LIMIT, 1L);
  if (!settings_.certificate_file.empty()) {
    curl_easy_setopt(curl, CURLOPT_CAINFO, settings_.certificate_file.c_str());
    curl_easy_setopt(curl, CURLOPT_PROXY_CAINFO, settings_.certificate_file.c_str());
  }
  if (!settings_.certificate_folder.empty()) {
    curl_easy_setopt(curl, CURLOPT_CAPATH, settings_.certificate_folder.c_str());
    curl_easy_setopt(curl, CURLOPT_PROXY_CAPATH, settings_.certificate_folder.c_str());
  }
  if (sends_token_ && OriginOf(address) == OriginOf(settings_.endpoint)) {
    curl_easy_setopt(curl, CURLOPT_HTTPAUTH, CURLAUTH_BEARER);
    curl_easy_setopt(curl, CURLOPT_XOAUTH2_BEARER, settings_.token.c_str());
  }
}

Reply HttpClient::Send(const std::string& address, std::int64_t first, const Receiver& receive) {
  const std::string origin = OriginOf(address);
  Configure(address, receive ? settings_.download_seconds : settings_.query_seconds);
  CURL* curl = curl_.get();
  curl_easy_setopt(curl, CURLOPT_NOBODY, receive ? 0L : 1L);
  if (first > 0) curl_easy_setopt(curl, CURLOPT_RANGE, (std::to_string(first) + "-").c_str());

  Exchange exchange{curl, watcher_, receive};
  std::array<char, CURL_ERROR_SIZE> cause{};
  curl_easy_setopt(curl, CURLOPT_ERRORBUFFER, cause.data());
  curl_easy_setopt(curl, CURLOPT_HEADERFUNCTION, OnBytes<&Exchange::TakeHeader>);
  curl_easy_setopt(curl, CURLOPT_WRITEFUNCTION, OnBytes<&Exchange::TakeBody>);
  curl_easy_setopt(curl, CURLOPT_XFERINFOFUNCTION, OnTick);
  for (const CURLoption option : {CURLOPT_HEADERDATA, CURLOPT_WRITEDATA, CURLOPT_XFERINFODATA}) {
    curl_easy_setopt(curl, option, &exchange);
  }
  curl_easy_setopt(curl, CURLOPT_NOPROGRESS, 0L);
  const CURLcode code = curl_easy_perform(curl);
  const char* redirect = nullptr;
  curl_easy_getinfo(curl, CURLINFO_REDIRECT_URL, &redirect);
  if (redirect != nullptr) exchange.reply.redirect = redirect;
  curl_off_t retry_after = 0;
  curl_easy_getinfo(curl, CURLINFO_RETRY_AFTER, &retry_after);
  exchange.reply.retry_after_seconds = retry_after;
  curl_easy_reset(curl);  // The handle outlives what it was pointed at.

  if (exchange.failure) std::rethrow_exception(exchange.failure);
  has_had_reply_ |= exchange.reply.status != 0;
  if (code != CURLE_OK)
    Fail(code, origin, cause[0] != '\0' ? cause.data() : curl_easy_strerror(code));
  return exchange.reply;
}

}  // namespace meant::fetch
