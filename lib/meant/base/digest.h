#pragma once

#include <memory>
#include <string>
#include <string_view>

struct nettle_hash;

namespace meant {

/// A hash of bytes that come piece by piece.
class Digest {
 public:
  /// SHA-1 is only for checking what Git has named.
  enum class Kind { kSha256, kSha1 };

  explicit Digest(Kind kind = Kind::kSha256);

  Digest& Add(std::string_view bytes);
  /// Throws InputError.
  Digest& AddFile(const std::string& path);
  /// The hash in lower-case hexadecimal. The digest then starts afresh.
  std::string Finish();

 private:
  const nettle_hash* algorithm_;
  std::unique_ptr<char[]> state_;
};

constexpr std::size_t kSha256Digits = 64;
constexpr std::size_t kSha1Digits = 40;

/// Whether `text` is that many lower-case hexadecimal digits.
bool IsHash(std::string_view text, std::size_t digits);

}  // namespace meant
