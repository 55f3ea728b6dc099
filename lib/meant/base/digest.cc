// Over Nettle, since OpenSSL's libcrypto would bring sockets and an HTTP client into the library.
#include "meant/base/digest.h"

#include <nettle/nettle-meta.h>

#include <cstdint>
#include <vector>

#include "meant/base/files.h"

namespace meant {
namespace {

constexpr std::string_view kHexDigits = "0123456789abcdef";

}  // namespace

Digest::Digest(Kind kind)
    : algorithm_(kind == Kind::kSha256 ? &nettle_sha256 : &nettle_sha1),
      state_(std::make_unique<char[]>(algorithm_->context_size)) {
  algorithm_->init(state_.get());
}

Digest& Digest::Add(std::string_view bytes) {
  algorithm_->update(state_.get(), bytes.size(),
                     reinterpret_cast<const std::uint8_t*>(bytes.data()));
  return *this;
}

Digest& Digest::AddFile(const std::string& path) {
  const Descriptor file = OpenForReading(path);
  std::string block(1 << 18, '\0');
  while (const std::size_t count = ReadSome(file, block.data(), block.size(), path)) {
    Add({block.data(), count});
  }
  return *this;
}

std::string Digest::Finish() {
  std::vector<std::uint8_t> bytes(algorithm_->digest_size);
  algorithm_->digest(state_.get(), bytes.size(), bytes.data());
  std::string hex;
  for (const std::uint8_t byte : bytes) hex += {kHexDigits[byte / 16], kHexDigits[byte % 16]};
  return hex;
}

bool IsHash(std::string_view text, std::size_t digits) {
  return text.size() == digits && text.find_first_not_of(kHexDigits) == std::string_view::npos;
}

}  // namespace meant
