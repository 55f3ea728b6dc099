#include "net/guard.h"

#include <fmt/core.h>
#include <openssl/crypto.h>
#include <openssl/rand.h>
#include <unistd.h>

#include <array>

#include "meant/base/digest.h"
#include "meant/base/text.h"
#include "net/address.h"

namespace meant::serve {
namespace {

[[noreturn]] void Forbid(const std::string& cause, Guard::Area area) {
  throw Refusal(kForbidden,
                cause + (area == Guard::Area::kPrograms
                             ? "; to let a program in, choose a key, start meant serve with "
                               "--api-key KEY, and give the program that key"
                             : ", unless meant serve is started with a --token"));
}

/// "name" of "name:80", and "::1" of "[::1]:80".
std::string WithoutPort(std::string host) {
  const std::size_t colon = host.rfind(':');
  if (colon != std::string::npos && IsDigits(host.substr(colon + 1))) host.erase(colon);
  return StartsWith(host, "[") && EndsWith(host, "]") ? host.substr(1, host.size() - 2) : host;
}

/// It tells a key that is no longer anybody's from the dummy that many programs must send.
constexpr std::string_view kPersonsKeyStart = "meant-person-";

std::string SecretOf(const HttpRequest& request) {
  constexpr std::string_view kScheme = "bearer ";
  const std::string given = request.Header("authorization");
  return FoldCase(given.substr(0, kScheme.size())) == kScheme
             ? given.substr(kScheme.size())
             : request.Subprotocol("openai-insecure-api-key.");
}

bool Presents(const HttpRequest& request, const std::string& secret) {
  return !secret.empty() && IsSameSecret(SecretOf(request), secret);
}

/// A proxy calls from its own account, whoever called it.
bool IsForwarded(const HttpRequest& request) {
  return !Every(request.headers, [](const auto& header) {
    return !StartsWith(header.first, "x-forwarded-") &&
           !IsAmong(header.first, "forwarded via x-real-ip");
  });
}

/// Such as tauri://localhost, which only an installed program can have. Any site's sandboxed frame
/// has the origin "null".
bool IsProgramsOrigin(const std::string& origin) {
  const std::size_t end = origin.find("://");
  return end != std::string::npos &&
         !IsAmong(origin.substr(0, end), "http https file ftp ipfs ipns");
}

/// That the request was meant for this server. Another site can make its own name lead here, but it
/// cannot make one of these its name.
void CheckName(const Guard& guard, const HttpRequest& request, Guard::Area area) {
  const std::string name = WithoutPort(FoldCase(request.Header("host")));
  const std::optional<Address> number = Address::Parse(name);
  const bool is_ours = number ? number->is_loopback()
                              : name == "localhost" || name == FoldCase(guard.host) ||
                                    (guard.certificate != nullptr && !name.empty() &&
                                     guard.certificate->IsFor(name));
  if (!is_ours) Forbid("this server does not go by the name " + Quoted(name), area);
}

void CheckOrigin(const Guard& guard, const HttpRequest& request, Guard::Area area) {
  const std::string origin = FoldCase(request.Header("origin"));
  if (area == Guard::Area::kPrograms && IsProgramsOrigin(origin)) return;
  const std::string own =
      (guard.certificate != nullptr ? "https://" : "http://") + FoldCase(request.Header("host"));
  const std::string site = request.Header("sec-fetch-site");
  const bool opens_page = request.path == "/" && request.Header("sec-fetch-dest") == "document";
  if ((!origin.empty() && origin != own) ||
      (!site.empty() && site != "same-origin" && site != "none" && !opens_page)) {
    Forbid("the pages of other sites may not use this server", area);
  }
}

}  // namespace

void Guard::Check(const HttpRequest& request, Area area) const {
  const std::string its_token = token(), its_key = key();
  if (Presents(request, its_token)) return;
  const std::string own_key = PersonsKeyOf(request);
  if (!own_key.empty() && !is_persons_key(own_key))
    throw Refusal(kUnauthorised,
                  "that key is nobody's; meant's page shows each person's, under Improve");
  if (!own_key.empty() || Presents(request, its_key)) {
    if (area != Area::kPrivate) return;
    throw Refusal(kForbidden, "this key is for transcribing alone, under /v1");
  }
  if (!its_token.empty() || (area == Area::kPrograms && !its_key.empty())) {
    // A browser asks whether it may send a secret before it does.
    if (area == Area::kPublic || (area == Area::kPrograms && request.is_preflight())) return;
    throw Refusal(kUnauthorised, area == Area::kPrograms
                                     ? "the API key is missing or wrong; give the one that meant "
                                       "serve printed, or its --api-key or --token"
                                     : "the token is missing or wrong");
  }
  if (IsForwarded(request)) Forbid("a request may not come through a proxy", area);
  CheckName(*this, request, area);
  CheckOrigin(*this, request, area);
  if (area != Area::kPublic && !IsOwnAccount(request.client))
    Forbid("only the account that runs this server may use it", area);
}

std::string PersonsKeyOf(const HttpRequest& request) {
  const std::string secret = SecretOf(request);
  return StartsWith(secret, kPersonsKeyStart) ? secret : "";
}

bool IsSameSecret(const std::string& a, const std::string& b) {
  return CRYPTO_memcmp(Digest().Add(a).Finish().data(), Digest().Add(b).Finish().data(),
                       kSha256Digits) == 0;
}

bool IsOwnAccount(const Connection& client) {
  return AccountAtOtherEnd(client.socket()) == geteuid();
}

std::string NewToken() {
  std::array<unsigned char, 16> bytes{};
  if (RAND_bytes(bytes.data(), Size(bytes)) != 1) throw Error("there are no random numbers");
  return Join(MapEach(bytes, [](int byte) { return fmt::format("{:02x}", byte); }), "");
}

std::string NewPersonsKey() { return std::string(kPersonsKeyStart) + NewToken(); }

std::string KeyFrom(const std::string& token) {
  return Digest().Add("the key to /v1 of ").Add(token).Finish().substr(0, kSha256Digits / 2);
}

}  // namespace meant::serve
