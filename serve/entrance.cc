#include "entrance.h"

#include <fmt/core.h>

#include <cctype>
#include <utility>

#include "qr_code.h"

namespace meant::serve {
namespace {

constexpr int kDefaultPort = 8427;
constexpr const char* kAuthorityName = "meant.crt";

/// A number where it can be, since many networks know no computer by its name.
std::string NameFor(const Entrance::Options& options) {
  if (!Address::Find(options.host, 0).is_any()) return options.host;
  std::vector<std::string> names = NetworkAddresses();
  names.insert(names.end(), {HostName(), HostName() + ".local"});
  for (const std::string& name : names) {
    if (!options.certificate || options.certificate->IsFor(name)) return name;
  }
  return HostName();
}

Port OpenPort(const std::string& host, std::optional<int> port, const Port::Options& options) {
  try {
    return {host, port.value_or(kDefaultPort), options};
  } catch (const PortIsTaken&) {
    if (port) throw;
    return {host, 0, options};
  }
}

/// A browser sends nobody what follows the #.
std::string WithToken(std::string address, const std::string& token) {
  address += "#token=";
  for (const unsigned char c : token)
    address += std::isalnum(c) != 0 || c == '-' || c == '_' ? std::string(1, c)
                                                            : fmt::format("%{:02X}", c);
  return address;
}

std::string HowToTrust(const OwnCertificate& own, const std::string& address) {
  return fmt::format(
      "The certificate is meant's own{}, so a browser warns until its device trusts it. Copy\n"
      "{} to the device, or open {}{} there, and install it:\n"
      "  iPad, iPhone: Settings > Profile Downloaded, then General > About > Certificate Trust "
      "Settings\n"
      "  Android: Settings > Security > Encryption & credentials > Install a certificate > CA "
      "certificate\n"
      "Check that the device shows this SHA-256 fingerprint:\n  {}\n",
      own.is_new ? ", and is new" : "", own.authority_path, address, kAuthorityName,
      own.fingerprint);
}

}  // namespace

Entrance::Entrance(Options options, People& people)
    : options_(std::move(options)),
      is_loopback_(Address::Find(options_.host, 0).is_loopback()),
      makes_token_(options_.token.empty() && !(is_loopback_ && CanTellAccounts())),
      name_(NameFor(options_)),
      own_certificate_(
          is_loopback_ || options_.certificate || options_.allows_plain_http
              ? std::nullopt
              : std::optional(OwnCertificate::In(people.first().home.folder() / "https", name_))),
      port_(OpenPort(options_.host, options_.port, {certificate()})),
      guard_{
          options_.host, certificate(),
          [this, &people] { return makes_token_ ? people.first().home.Token() : options_.token; },
          [this, &people] {
            return makes_token_ && options_.key.empty() ? KeyFrom(people.first().home.Token())
                                                        : options_.key;
          },
          [&people](const std::string& key) { return people.WithKey(key) != nullptr; }} {}

const Certificate* Entrance::certificate() const {
  if (own_certificate_) return &own_certificate_->certificate;
  return options_.certificate ? &*options_.certificate : nullptr;
}

Routes Entrance::PublicRoutes() const {
  if (!own_certificate_) return {};
  HttpReply reply{"application/x-x509-ca-cert", ReadFile(own_certificate_->authority_path)};
  return {{std::string("GET /") + kAuthorityName, [reply](auto&) { return reply; }}};
}

std::string Entrance::address() const {
  return fmt::format("{}://{}:{}/", certificate() != nullptr ? "https" : "http",
                     name_.find(':') == std::string::npos ? name_ : '[' + name_ + ']',
                     port_.address().port());
}

std::string Entrance::Welcome(bool is_for_terminal) const {
  const std::string page = makes_token_ ? WithToken(address(), guard_.token()) : address();
  std::string text = page + '\n';
  if (!is_loopback_) text += QrCode(page, is_for_terminal);
  if (own_certificate_) text += HowToTrust(*own_certificate_, address());
  if (certificate() == nullptr && !is_loopback_) {
    text +=
        "With --plain-http, speech and secrets cross the network unencrypted, and browsers on "
        "other devices allow no microphone.\n";
  }
  if (makes_token_ && options_.key.empty()) {
    text += fmt::format("Give other programs {}v1 and this key, which can only transcribe: {}\n",
                        address(), guard_.key());
  }
  return text;
}

}  // namespace meant::serve
