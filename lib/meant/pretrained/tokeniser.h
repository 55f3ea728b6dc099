// Whisper's byte-level byte-pair encoding, which is GPT-2's with other tables.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/base/json_document.h"
#include "meant/base/span.h"

namespace meant {

constexpr int kMostTokens = 1 << 20;

/// Cuts text into the pieces that no token crosses: words with the space before them, numbers,
/// runs of punctuation, English clitics such as 'll, and the spaces left over.
std::vector<std::string> SplitIntoPieces(std::string_view text);

/// Immutable to its users, so threads may share one.
class Tokeniser {
 public:
  /// Reads tokenizer.json, or else vocab.json and added_tokens.json. Throws InputError.
  explicit Tokeniser(const std::string& folder);

  /// All of `text` is taken as plain text, so no special or added token comes out. Whisper expects
  /// a space before a sentence. The first call reads the merges, and throws InputError for bad
  /// ones.
  std::vector<int> Encode(std::string_view text) const;
  /// Always UTF-8: what is left of a broken character becomes U+FFFD. Special tokens are dropped.
  std::string Decode(Span<const int> tokens) const;

  /// A token's text, which may be part of a character. Empty for a special or unknown token.
  std::string_view Bytes(int token) const;
  /// By a spelling such as "<|en|>".
  std::optional<int> FindSpecial(const std::string& name) const;

 private:
  class Index;
  class Merges;
  struct Range {
    std::uint32_t begin = 0;
    std::uint32_t size = 0;
  };

  void ReadVocabulary(const JsonValue& vocabulary);
  void ReadAddedToken(const JsonValue& spelling, const JsonValue& number);
  void Define(int token, std::string_view bytes);

  std::string bytes_;
  /// Where each token is in `bytes_`.
  std::vector<Range> ranges_;
  std::map<std::string, int> special_;
  std::shared_ptr<Merges> merges_;
};

}  // namespace meant
