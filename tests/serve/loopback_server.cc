#include "serve/loopback_server.h"

#include <netinet/in.h>
#include <openssl/pem.h>
#include <openssl/ssl.h>
#include <sys/socket.h>

#include <csignal>
#include <sstream>
#include <stdexcept>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant::testing {
namespace {

using Stream = std::unique_ptr<BIO, void (*)(BIO*)>;

std::shared_ptr<SSL_CTX> SelfSigned(const std::string& certificate_path) {
  const std::shared_ptr<EVP_PKEY> key(EVP_PKEY_Q_keygen(nullptr, nullptr, "ED25519"),
                                      EVP_PKEY_free);
  const std::shared_ptr<X509> certificate(X509_new(), X509_free);
  X509_NAME* name = X509_get_subject_name(certificate.get());
  X509_NAME_add_entry_by_txt(name, "CN", MBSTRING_ASC,
                             reinterpret_cast<const unsigned char*>("127.0.0.1"), -1, -1, 0);
  X509_set_issuer_name(certificate.get(), name);
  X509_gmtime_adj(X509_getm_notBefore(certificate.get()), -3600);
  X509_gmtime_adj(X509_getm_notAfter(certificate.get()), 3600);
  X509_set_pubkey(certificate.get(), key.get());
  X509_sign(certificate.get(), key.get(), nullptr);
  PEM_write_bio_X509(Stream(BIO_new_file(certificate_path.c_str(), "w"), BIO_free_all).get(),
                     certificate.get());
  std::shared_ptr<SSL_CTX> tls(SSL_CTX_new(TLS_server_method()), SSL_CTX_free);
  SSL_CTX_use_certificate(tls.get(), certificate.get());
  SSL_CTX_use_PrivateKey(tls.get(), key.get());
  return tls;
}

Request Parse(const std::string& head) {
  Request request;
  std::istringstream in(head);
  std::string line;
  std::getline(in >> request.method >> request.target, line);
  while (std::getline(in >> std::ws, line, '\r')) {
    const std::size_t colon = line.find(':');
    request.headers[FoldCase(line.substr(0, colon))] = Trim(line.substr(colon + 1));
  }
  return request;
}

}  // namespace

LoopbackServer::LoopbackServer(Handler handler, const std::string& certificate_path)
    : handler_(std::move(handler)),
      tls_(certificate_path.empty() ? nullptr : SelfSigned(certificate_path)),
      listener_(socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  std::signal(SIGPIPE, SIG_IGN);
  sockaddr_in place{};
  place.sin_family = AF_INET;
  place.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  socklen_t size = sizeof place;
  auto* generic = reinterpret_cast<sockaddr*>(&place);
  if (bind(listener_.get(), generic, size) != 0 || listen(listener_.get(), SOMAXCONN) != 0 ||
      getsockname(listener_.get(), generic, &size) != 0) {
    throw std::runtime_error("cannot listen on loopback");
  }
  address_ =
      (tls_ ? "https://127.0.0.1:" : "http://127.0.0.1:") + std::to_string(ntohs(place.sin_port));
  thread_ = std::thread([this] {
    while (const Descriptor connection{accept4(listener_.get(), nullptr, nullptr, SOCK_CLOEXEC)}) {
      Answer(connection);
    }
  });
}

LoopbackServer::~LoopbackServer() {
  shutdown(listener_.get(), SHUT_RDWR);
  thread_.join();
}

std::vector<Request> LoopbackServer::TakeRequests() {
  const std::lock_guard lock(mutex_);
  return std::exchange(requests_, {});
}

void LoopbackServer::Answer(const Descriptor& connection) {
  BIO* plain = BIO_new_socket(connection.get(), BIO_NOCLOSE);
  const Stream stream(tls_ ? BIO_push(BIO_new_ssl(tls_.get(), 0), plain) : plain, BIO_free_all);
  std::string head;
  char letter = 0;
  while (!EndsWith(head, "\r\n\r\n")) {
    if (BIO_read(stream.get(), &letter, 1) != 1) return;
    head += letter;
  }
  const Request request = Parse(head);
  {
    const std::lock_guard lock(mutex_);
    requests_.push_back(request);
  }
  Response response = handler_(request);
  response.headers.emplace("Content-Length", std::to_string(response.body.size()));
  std::string bytes = "HTTP/1.1 " + std::to_string(response.status) + " -\r\nConnection: close\r\n";
  for (const auto& [name, value] : response.headers) bytes += name + ": " + value + "\r\n";
  bytes += "\r\n" + response.body.substr(0, request.method == "HEAD" ? 0 : response.cut_after);
  BIO_write(stream.get(), bytes.data(), Size(bytes));
  if (response.stalls) BIO_read(stream.get(), &letter, 1);  // Until the client gives up.
}

}  // namespace meant::testing
