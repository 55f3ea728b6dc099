// Byte-pair encoding: of bytes, as in GPT-2, or of characters, as in SentencePiece.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "meant/base/json_document.h"
#include "meant/base/span.h"

namespace meant {

constexpr int kMostTokens = 1 << 20;

/// Cuts text into the pieces that no token of bytes crosses: words with the space before them,
/// numbers, runs of punctuation, English clitics such as 'll, and the spaces left over.
std::vector<std::string> SplitIntoPieces(std::string_view text);

/// Immutable, so threads may share one.
class Tokeniser {
 public:
  /// Reads tokenizer.json, or else vocab.json, merges.txt and added_tokens.json. Throws InputError.
  explicit Tokeniser(const std::string& folder);

  /// All of `text` is taken as plain text, so no special or added token comes out. A character that
  /// has no token is left out.
  std::vector<int> Encode(std::string_view text) const;
  /// With the space that models put before a sentence, unless it is empty.
  std::vector<int> EncodeSentence(const std::string& text) const {
    return Encode(text.empty() ? "" : ' ' + text);
  }
  /// Always UTF-8: what is left of a broken character becomes U+FFFD. Special tokens are dropped.
  std::string Decode(Span<const int> tokens) const;

  /// A token's text, which may be part of a character. Empty for a special or unknown token.
  std::string_view Bytes(int token) const;
  /// By a spelling such as "<|en|>".
  std::optional<int> FindSpecial(const std::string& name) const;

 private:
  struct Merge {
    int rank;
    int joined;
  };

  /// Nothing if it has a character that stands for no byte.
  std::optional<std::string> BytesSpelt(std::string_view spelling) const;
  void ReadVocabulary(const JsonValue& vocabulary);
  void ReadAddedToken(const std::string& spelling, const JsonValue& number);
  /// `merge` is two spellings with a space between them. Returns whether it is sound.
  bool AddMerge(std::string_view merge);
  void ReadMergeLines(const std::string& path);
  void EncodePiece(std::string_view piece, std::vector<int>& tokens) const;

  bool is_of_bytes_ = true;
  std::vector<std::string> texts_;
  std::unordered_map<std::string, int> numbers_;
  std::map<std::string, int> special_;
  /// By a pair of tokens.
  std::unordered_map<std::uint64_t, Merge> merges_;
};

}  // namespace meant
