#include "net/certificate.h"

#include <openssl/ssl.h>
#include <openssl/x509v3.h>

#include "meant/base/error.h"
#include "meant/base/files.h"

namespace meant::serve {

Certificate::Certificate(const std::string& chain_path, const std::string& key_path)
    : context_(SSL_CTX_new(TLS_server_method()), SSL_CTX_free) {
  if (!context_) throw Error("OpenSSL cannot start");
  SSL_CTX_set_min_proto_version(context(), TLS1_2_VERSION);
  // OpenSSL would ask for a pass phrase on the terminal.
  SSL_CTX_set_default_passwd_cb(context(), [](char*, int, int, void*) { return 0; });
  for (const std::string& path : {chain_path, key_path}) OpenForReading(path);
  if (SSL_CTX_use_certificate_chain_file(context(), chain_path.c_str()) != 1)
    throw InputError(chain_path, "holds no certificate in PEM");
  if (SSL_CTX_use_PrivateKey_file(context(), key_path.c_str(), SSL_FILETYPE_PEM) != 1 ||
      SSL_CTX_check_private_key(context()) != 1) {
    throw InputError(key_path,
                     "does not hold the certificate's key, in PEM and with no pass phrase; give "
                     "that file as --key");
  }
}

bool Certificate::IsFor(const std::string& host) const {
  X509* certificate = SSL_CTX_get0_certificate(context());
  return X509_check_ip_asc(certificate, host.c_str(), 0) == 1 ||
         X509_check_host(certificate, host.data(), host.size(), 0, nullptr) == 1;
}

int Certificate::DaysLeft() const {
  int days = 0;
  ASN1_TIME_diff(&days, nullptr, nullptr, X509_get0_notAfter(SSL_CTX_get0_certificate(context())));
  return days;
}

}  // namespace meant::serve
