#include "net/guard.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <unistd.h>

#include <array>
#include <climits>

#include "meant/base/digest.h"
#include "meant/base/text.h"
#include "net/address.h"

namespace meant::serve {
namespace {

/// "name" of "name:80", and "::1" of "[::1]:80".
std::string WithoutPort(std::string host) {
  const std::size_t colon = host.rfind(':');
  if (colon != std::string::npos && IsDigits(host.substr(colon + 1))) host.erase(colon);
  return StartsWith(host, "[") && EndsWith(host, "]") ? host.substr(1, host.size() - 2) : host;
}

/// In a time that tells nothing of either.
bool IsSameSecret(const std::string& a, const std::string& b) {
  return CRYPTO_memcmp(Digest().Add(a).Finish().data(), Digest().Add(b).Finish().data(),
                       kSha256Digits) == 0;
}

}  // namespace

void Guard::CheckSite(const HttpRequest& request) const {
  // Another site can make its own name lead here, but it cannot make one of these its name.
  const std::string asked = FoldCase(request.Header("host")), name = WithoutPort(asked);
  const std::optional<Address> number = Address::Parse(name);
  const bool is_ours =
      number ? !is_loopback || number->is_loopback()
             : name == "localhost" || name == FoldCase(host) ||
                   (!is_loopback && (name == HostName() || name == HostName() + ".local")) ||
                   (certificate != nullptr && !name.empty() && certificate->IsFor(name));
  if (!is_ours) throw Refusal(kForbidden, "this server does not go by the name " + Quoted(name));

  const std::string origin = FoldCase(request.Header("origin"));
  const std::string site = request.Header("sec-fetch-site");
  const bool opens_page = request.path == "/" && request.Header("sec-fetch-dest") == "document";
  if ((!origin.empty() && origin != (certificate != nullptr ? "https://" : "http://") + asked) ||
      (!site.empty() && site != "same-origin" && site != "none" && !opens_page)) {
    throw Refusal(kForbidden, "the pages of other sites may not use this server");
  }
}

void Guard::CheckUser(const HttpRequest& request) const {
  if (token.empty()) {
    if (AccountAtOtherEnd(request.client.socket()) == geteuid()) return;
    throw Refusal(kForbidden,
                  "only the account that runs meant serve may use it, unless it has a --token");
  }
  constexpr std::string_view kScheme = "bearer ";
  const std::string given = request.Header("authorization");
  if (FoldCase(given.substr(0, kScheme.size())) != kScheme ||
      !IsSameSecret(given.substr(kScheme.size()), token)) {
    throw Refusal(kUnauthorised, "the token is missing or wrong; give it as the API key");
  }
}

std::string NewToken() {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), Size(bytes)) != 1) throw Error("there are no random numbers");
  return Join(MapEach(bytes, [](int byte) { return fmt::format("{:02x}", byte); }), "");
}

std::string HostName() {
  std::array<char, HOST_NAME_MAX + 1> name{};
  gethostname(name.data(), HOST_NAME_MAX);
  return FoldCase(name.data());
}

}  // namespace meant::serve
