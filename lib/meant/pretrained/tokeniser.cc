#include "meant/pretrained/tokeniser.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/model_folder.h"

namespace meant {
namespace {

constexpr int kNone = -1;
constexpr int kByteValues = 256;

/// The files spell each byte as a visible character: its own in Latin-1 if it has one, and
/// otherwise the next from U+0100 on. This is the way back.
constexpr auto kByteOfCharacter = [] {
  constexpr int kInvisibleBytes = 68;
  std::array<int, kByteValues + kInvisibleBytes> bytes{};
  int stand_in = kByteValues;
  for (int byte = 0; byte < kByteValues; ++byte) {
    const bool visible = (byte > ' ' && byte < 0x7F) || (byte > 0xA0 && byte != 0xAD);
    bytes[byte] = visible ? byte : kNone;
    if (!visible) bytes[stand_in++] = byte;
  }
  return bytes;
}();

constexpr const char* kBadMerge = "a merge must be two tokens of the vocabulary that make a third";

std::uint64_t PairOf(std::uint32_t left, std::uint32_t right) {
  return std::uint64_t{left} << 32 | right;
}

/// Such as "<|en|>" and "<unk>".
bool IsSpecial(std::string_view spelling) {
  return StartsWith(spelling, "<") && EndsWith(spelling, ">") &&
         (HasLetter(spelling) || StartsWith(spelling, "<|"));
}

/// Newer files give a merge as a pair, and older ones as a line of merges.txt.
std::string AsLine(const JsonValue& merge) {
  if (!merge.is_array()) return merge.String();
  const std::vector<JsonValue> parts = merge.Items();
  return parts.size() == 2 ? parts[0].String() + ' ' + parts[1].String() : "";
}

enum class Kind { kLetter, kNumber, kSpace, kOther };

Kind KindOf(char32_t character) {
  if ((character >= '\t' && character <= '\r') || character == 0x85) return Kind::kSpace;
  switch (utf8proc_category_string(static_cast<utf8proc_int32_t>(character))[0]) {
    case 'L':
      return Kind::kLetter;
    case 'N':
      return Kind::kNumber;
    case 'Z':
      return Kind::kSpace;
    default:
      return Kind::kOther;
  }
}

std::size_t FirstPieceLength(std::u32string_view text) {
  for (const std::u32string_view clitic : {U"'s", U"'t", U"'re", U"'ve", U"'m", U"'ll", U"'d"}) {
    if (text.substr(0, clitic.size()) == clitic) return clitic.size();
  }
  std::size_t length = text.size() > 1 && text[0] == ' ' ? 1 : 0;
  const Kind kind = KindOf(text[length]);
  while (length < text.size() && KindOf(text[length]) == kind) ++length;
  // The last of several spaces is left for what follows.
  return kind == Kind::kSpace && length > 1 && length < text.size() ? length - 1 : length;
}

}  // namespace

std::vector<std::string> SplitIntoPieces(std::string_view text) {
  const std::u32string characters = ToCodePoints(text);
  std::vector<std::string> pieces;
  for (std::u32string_view rest = characters; !rest.empty();) {
    const std::size_t length = FirstPieceLength(rest);
    pieces.push_back(ToUtf8(rest.substr(0, length)));
    rest.remove_prefix(length);
  }
  return pieces;
}

Tokeniser::Tokeniser(const std::string& folder) {
  if (const std::string path = PathIn(folder, kTokeniserFile); IsFile(path)) {
    const JsonDocument file(path);
    const JsonValue model = file.root()["model"];
    if (const auto type = model.Find("type"); type && type->String() != "BPE")
      type->Fail("the tokeniser is of the type " + Quoted(type->String()) + ", not BPE");
    const std::optional<JsonValue> splitter = file.root().Find("pre_tokenizer");
    is_of_bytes_ = !splitter || (*splitter)["type"].String() != "Metaspace";
    ReadVocabulary(model["vocab"]);
    if (const auto added = file.root().Find("added_tokens")) {
      for (const JsonValue& token : added->Items())
        ReadAddedToken(token["content"].String(), token["id"]);
    }
    for (const JsonValue& merge : model["merges"].Items()) {
      if (!AddMerge(AsLine(merge))) merge.Fail(kBadMerge);
    }
    return;
  }
  if (!IsFile(PathIn(folder, kVocabularyFile)) || !IsFile(PathIn(folder, kMergesFile))) {
    throw InputError(folder,
                     "has neither tokenizer.json nor vocab.json and merges.txt; copy them "
                     "from the model that this one was tuned from");
  }
  ReadVocabulary(JsonDocument(PathIn(folder, kVocabularyFile)).root());
  if (const std::string path = PathIn(folder, kAddedTokensFile); IsFile(path)) {
    const JsonDocument file(path);
    for (const auto& [spelling, number] : file.root().Members()) ReadAddedToken(spelling, number);
  }
  ReadMergeLines(PathIn(folder, kMergesFile));
}

std::optional<std::string> Tokeniser::BytesSpelt(std::string_view spelling) const {
  if (!is_of_bytes_) return ReplaceAll(spelling, "▁", " ");
  std::string bytes;
  for (const char32_t character : ToCodePoints(spelling)) {
    if (character >= kByteOfCharacter.size() || kByteOfCharacter[character] == kNone)
      return std::nullopt;
    bytes += static_cast<char>(kByteOfCharacter[character]);
  }
  return bytes;
}

void Tokeniser::ReadVocabulary(const JsonValue& vocabulary) {
  for (const auto& [spelling, number] : vocabulary.Members()) {
    const std::optional<std::string> bytes = BytesSpelt(spelling);
    if (!bytes) number.Fail(Quoted(spelling) + " is not a byte-level token");
    const int token = number.Int(0, kMostTokens - 1);
    if (!Bytes(token).empty()) number.Fail("two tokens have the number " + std::to_string(token));
    ReadAddedToken(*bytes, number);
    numbers_.emplace(*bytes, token);
  }
  for (int byte = 0; is_of_bytes_ && byte < kByteValues; ++byte) {
    if (numbers_.count(std::string(1, static_cast<char>(byte))) == 0)
      vocabulary.Fail("the vocabulary has no token for the byte " + std::to_string(byte));
  }
}

void Tokeniser::ReadAddedToken(const std::string& spelling, const JsonValue& number) {
  const int token = number.Int(0, kMostTokens - 1);
  if (IsSpecial(spelling)) {
    special_[spelling] = token;
  } else if (Bytes(token).empty()) {
    texts_.resize(std::max(Size(texts_), token + 1));
    texts_[token] = spelling;
  }
}

bool Tokeniser::AddMerge(std::string_view merge) {
  const std::size_t space = merge.find(' ');
  if (space == std::string_view::npos) return false;
  const auto left = BytesSpelt(merge.substr(0, space)), right = BytesSpelt(merge.substr(space + 1));
  if (!left || !right) return false;
  const std::array found{numbers_.find(*left), numbers_.find(*right),
                         numbers_.find(*left + *right)};
  if (std::count(found.begin(), found.end(), numbers_.end()) > 0) return false;
  merges_.emplace(PairOf(found[0]->second, found[1]->second),
                  Merge{Size(merges_), found[2]->second});
  return true;
}

/// Not with a TextReader, whose cleaning would change the spellings.
void Tokeniser::ReadMergeLines(const std::string& path) {
  const std::string text = ReadFile(path);
  std::string_view rest = text;
  if (StartsWith(rest, "\xEF\xBB\xBF")) rest.remove_prefix(3);
  for (int number = 1; !rest.empty(); ++number) {
    std::string_view line = rest.substr(0, rest.find('\n'));
    rest.remove_prefix(std::min(line.size() + 1, rest.size()));
    if (EndsWith(line, "\r")) line.remove_suffix(1);
    if (line.empty() || (number == 1 && StartsWith(line, "#version"))) continue;
    if (!AddMerge(line)) throw InputError(path + ":" + std::to_string(number), kBadMerge);
  }
}

/// Applies the earliest merge that fits, leftmost first, until none does.
void Tokeniser::EncodePiece(std::string_view piece, std::vector<int>& tokens) const {
  const std::size_t first = tokens.size();
  const std::vector<std::string> units =
      is_of_bytes_ ? MapEach(piece, [](char byte) { return std::string(1, byte); })
                   : MapEach(ToCodePoints(piece), [](char32_t c) {
                       return ToUtf8({&c, 1});
                     });
  for (const std::string& unit : units) {
    if (const auto found = numbers_.find(unit); found != numbers_.end())
      tokens.push_back(found->second);
  }
  while (true) {
    const Merge* earliest = nullptr;
    std::size_t place = 0;
    for (std::size_t i = first; i + 1 < tokens.size(); ++i) {
      const auto found = merges_.find(PairOf(tokens[i], tokens[i + 1]));
      if (found == merges_.end() || (earliest != nullptr && earliest->rank <= found->second.rank))
        continue;
      earliest = &found->second;
      place = i;
    }
    if (earliest == nullptr) return;
    *tokens.erase(tokens.begin() + static_cast<std::ptrdiff_t>(place)) = earliest->joined;
  }
}

std::vector<int> Tokeniser::Encode(std::string_view text) const {
  // No word is so long, and merging takes the square of a piece's length.
  constexpr std::size_t kLongestPiece = 256;
  const std::vector<std::string> pieces =
      is_of_bytes_ ? SplitIntoPieces(text)
                   : MapEach(SplitWords(text), [](const std::string& word) { return ' ' + word; });
  std::vector<int> tokens;
  for (const std::string_view piece : pieces) {
    for (std::size_t at = 0; at < piece.size(); at += kLongestPiece)
      EncodePiece(piece.substr(at, kLongestPiece), tokens);
  }
  return tokens;
}

std::string Tokeniser::Decode(Span<const int> tokens) const {
  std::string text;
  for (const int token : tokens) text += Bytes(token);
  return IsUtf8(text) ? text : ToUtf8(ToCodePoints(text));
}

std::string_view Tokeniser::Bytes(int token) const {
  return token < 0 || token >= Size(texts_) ? std::string_view() : texts_[token];
}

std::optional<int> Tokeniser::FindSpecial(const std::string& name) const {
  const auto found = special_.find(name);
  return found == special_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace meant
