#include "net/own_certificate.h"

#include <fmt/core.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <array>
#include <map>
#include <set>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "net/address.h"
#include "net/guard.h"

namespace meant::serve {
namespace {

constexpr const char* kAuthorityFile = "authority.crt";
/// The key and its certificate.
constexpr const char* kServerFile = "server.pem";
/// Apple's devices refuse more than 825.
constexpr int kDaysValid = 820;
constexpr int kLeastDaysLeft = 30;

using Buffer = std::unique_ptr<BIO, decltype(&BIO_free)>;
using Signed = std::unique_ptr<X509, decltype(&X509_free)>;

void Require(bool succeeded) {
  if (!succeeded) throw Error("OpenSSL cannot make a certificate; give one as --certificate");
}

struct Identity {
  std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> key{
      EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"), EVP_PKEY_free};
  Signed certificate{X509_new(), X509_free};
};

/// `extensions` are as OpenSSL's configuration files write them.
void Sign(const Identity& subject, const std::string& name, const Identity& issuer,
          const std::map<int, std::string>& extensions) {
  X509* certificate = subject.certificate.get();
  Require(certificate != nullptr && subject.key != nullptr);
  X509_set_version(certificate, X509_VERSION_3);
  ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate),
                          ParseExactly<std::uint64_t>(NewToken().substr(0, 16), 16).value());
  // From yesterday, for a device whose clock is behind.
  X509_time_adj_ex(X509_getm_notBefore(certificate), -1, 0, nullptr);
  X509_time_adj_ex(X509_getm_notAfter(certificate), kDaysValid, 0, nullptr);
  X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_UTF8,
                             reinterpret_cast<const unsigned char*>(name.c_str()), -1, -1, 0);
  X509_set_issuer_name(certificate, X509_get_subject_name(issuer.certificate.get()));
  X509_set_pubkey(certificate, subject.key.get());
  X509V3_CTX context{};
  X509V3_set_ctx(&context, issuer.certificate.get(), certificate, nullptr, nullptr, 0);
  for (const auto& [id, value] : extensions) {
    const std::unique_ptr<X509_EXTENSION, decltype(&X509_EXTENSION_free)> extension(
        X509V3_EXT_conf_nid(nullptr, &context, id, value.c_str()), X509_EXTENSION_free);
    Require(extension && X509_add_ext(certificate, extension.get(), -1) == 1);
  }
  Require(X509_sign(certificate, issuer.key.get(), EVP_sha256()) > 0);
}

std::string PemOf(const Identity& identity, bool with_key) {
  const Buffer out(BIO_new(BIO_s_mem()), BIO_free);
  Require(out && PEM_write_bio_X509(out.get(), identity.certificate.get()) == 1);
  Require(!with_key || PEM_write_bio_PrivateKey(out.get(), identity.key.get(), nullptr, nullptr, 0,
                                                nullptr, nullptr) == 1);
  char* bytes = nullptr;
  const auto size = static_cast<std::size_t>(BIO_get_mem_data(out.get(), &bytes));
  return {bytes, size};
}

std::string AlternativeNames(const std::string& host) {
  std::set<std::string> names{host,        HostName(),  HostName() + ".local",
                              "localhost", "127.0.0.1", "host.docker.internal"};
  for (const std::string& number : NetworkAddresses()) names.insert(number);
  const auto tagged = [](const std::string& name) {
    return (Address::Parse(name) ? "IP:" : "DNS:") + name;
  };
  return Join(MapEach(names, tagged), ",");
}

void Make(const std::filesystem::path& folder, const std::string& host) {
  const Identity authority, server;
  // A device that still trusts an earlier one must be able to tell the two apart.
  Sign(authority, "meant " + NewToken().substr(0, 6), authority,
       {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
        {NID_key_usage, "critical,keyCertSign"},
        {NID_subject_key_identifier, "hash"}});
  Sign(server, "meant serve", authority,
       {{NID_basic_constraints, "critical,CA:FALSE"},
        {NID_key_usage, "critical,digitalSignature"},
        {NID_ext_key_usage, "serverAuth"},
        {NID_authority_key_identifier, "keyid"},
        {NID_subject_alt_name, AlternativeNames(host)}});
  // In this order, a run that is killed leaves no pair that does not match.
  std::filesystem::remove(folder / kServerFile);
  WriteFileAtomically(folder / kAuthorityFile, PemOf(authority, /*with_key=*/false));
  WriteFileAtomically(folder / kServerFile, PemOf(server, /*with_key=*/true), Access::kOwnerOnly);
}

std::string FingerprintOf(const std::string& path) {
  const Buffer in(BIO_new_file(path.c_str(), "r"), BIO_free);
  const Signed certificate(in ? PEM_read_bio_X509(in.get(), nullptr, nullptr, nullptr) : nullptr,
                           X509_free);
  std::array<unsigned char, SHA256_DIGEST_LENGTH> hash{};
  if (!certificate || X509_digest(certificate.get(), EVP_sha256(), hash.data(), nullptr) != 1)
    throw InputError(path, "holds no certificate in PEM");
  return Join(MapEach(hash, [](int byte) { return fmt::format("{:02X}", byte); }), ":");
}

OwnCertificate Load(const std::filesystem::path& folder, bool is_new) {
  const std::string server = folder / kServerFile, authority = folder / kAuthorityFile;
  return {{server, server}, authority, FingerprintOf(authority), is_new};
}

}  // namespace

OwnCertificate OwnCertificate::In(const std::filesystem::path& folder, const std::string& host) {
  try {
    OwnCertificate kept = Load(folder, /*is_new=*/false);
    if (kept.certificate.IsFor(host) && kept.certificate.DaysLeft() >= kLeastDaysLeft) return kept;
  } catch (const InputError&) {
    // There is none to keep.
  }
  Make(folder, host);
  return Load(folder, /*is_new=*/true);
}

}  // namespace meant::serve
