#include "meant/pretrained/tokeniser.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <mutex>
#include <queue>
#include <tuple>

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

/// Nothing if the spelling has a character that stands for no byte.
std::optional<std::string> BytesSpelt(std::string spelling) {
  std::size_t size = 0;
  for (std::size_t i = 0; i < spelling.size(); ++i) {
    std::size_t character = static_cast<unsigned char>(spelling[i]);
    if (character >= 0x80) {
      // All of them take two bytes of UTF-8.
      if ((character & 0xE0) != 0xC0 || (spelling[++i] & 0xC0) != 0x80) return std::nullopt;
      character = (character & 0x1F) << 6 | (spelling[i] & 0x3F);
    }
    if (character >= kByteOfCharacter.size() || kByteOfCharacter[character] == kNone) {
      return std::nullopt;
    }
    spelling[size++] = static_cast<char>(kByteOfCharacter[character]);
  }
  spelling.resize(size);
  return spelling;
}

bool IsSpecial(std::string_view spelling) {
  return StartsWith(spelling, "<|") && EndsWith(spelling, "|>");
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

/// From a token's bytes to its number. One flat table fills several times faster than a map.
class Tokeniser::Index {
 public:
  explicit Index(const Tokeniser& tokeniser)
      : tokeniser_(tokeniser), slots_(2 * tokeniser.ranges_.size() + 1, kNone) {
    for (int token = Size(tokeniser.ranges_) - 1; token >= 0; --token) {
      if (!tokeniser.Bytes(token).empty()) slots_[SlotFor(tokeniser.Bytes(token))] = token;
    }
  }

  /// kNone if there is no such token.
  int Find(std::string_view bytes) const { return slots_[SlotFor(bytes)]; }

 private:
  std::size_t SlotFor(std::string_view bytes) const {
    std::size_t slot = std::hash<std::string_view>()(bytes) % slots_.size();
    while (slots_[slot] != kNone && tokeniser_.Bytes(slots_[slot]) != bytes) {
      slot = (slot + 1) % slots_.size();
    }
    return slot;
  }

  const Tokeniser& tokeniser_;
  std::vector<int> slots_;
};

/// The rules that join two tokens into one. Only encoding needs them, so they are read late.
class Tokeniser::Merges {
 public:
  explicit Merges(std::string path) : path_(std::move(path)) {}

  void ReadOnce(const Tokeniser& tokeniser) {
    const std::lock_guard lock(mutex_);
    if (read_) return;
    const Index index(tokeniser);
    for (int byte = 0; byte < kByteValues; ++byte) {
      byte_tokens_[byte] = index.Find(std::string(1, static_cast<char>(byte)));
      if (byte_tokens_[byte] == kNone) {
        throw InputError(path_, "the vocabulary has no token for the byte " + std::to_string(byte));
      }
    }
    rules_.clear();
    rules_.reserve(tokeniser.ranges_.size());
    EndsWith(path_, kMergesFile) ? ReadLines(index) : ReadJson(index);
    std::sort(rules_.begin(), rules_.end());
    read_ = true;
  }

  /// Applies the earliest rule that fits, leftmost first, until none does. O(n log n).
  void Encode(std::string_view piece, std::vector<int>& out) const {
    struct Part {
      int token, previous, next;
    };
    const int size = Size(piece);
    std::vector<Part> parts(size);
    for (int i = 0; i < size; ++i) {
      parts[i] = {byte_tokens_[static_cast<unsigned char>(piece[i])], i - 1, i + 1};
    }
    const auto rule_at = [&](int left) -> const Rule* {
      if (left == kNone || parts[left].next == size) return nullptr;
      const std::uint64_t pair = Pair(parts[left].token, parts[parts[left].next].token);
      const auto found = std::lower_bound(rules_.begin(), rules_.end(), Rule{pair, 0, 0});
      return found != rules_.end() && found->pair == pair ? &*found : nullptr;
    };
    using RankAndPlace = std::pair<int, int>;
    std::priority_queue<RankAndPlace, std::vector<RankAndPlace>, std::greater<>> queue;
    const auto offer = [&](int left) {
      if (const Rule* rule = rule_at(left)) queue.emplace(rule->rank, left);
    };
    for (int i = 0; i < size; ++i) offer(i);
    while (!queue.empty()) {
      const auto [rank, left] = queue.top();
      queue.pop();
      const Rule* rule = rule_at(left);
      if (rule == nullptr || rule->rank != rank) continue;  // One of the two has merged since.
      Part& right = parts[parts[left].next];
      right.token = kNone;
      parts[left].token = rule->joined;
      parts[left].next = right.next;
      if (right.next < size) parts[right.next].previous = left;
      offer(parts[left].previous);
      offer(left);
    }
    for (int i = 0; i < size; i = parts[i].next) out.push_back(parts[i].token);
  }

 private:
  struct Rule {
    std::uint64_t pair;
    int rank;
    int joined;

    bool operator<(const Rule& other) const {
      return std::tie(pair, rank) < std::tie(other.pair, other.rank);
    }
  };

  static constexpr const char* kBadMerge =
      "a merge must be two tokens of the vocabulary that make a third";

  static std::uint64_t Pair(std::uint32_t left, std::uint32_t right) {
    return std::uint64_t{left} << 32 | right;
  }

  /// `merge` is two spellings with a space between them. Returns whether it is sound.
  bool Add(std::string_view merge, const Index& index) {
    const std::size_t space = merge.find(' ');
    if (space == std::string_view::npos) return false;
    const auto left = BytesSpelt(std::string(merge.substr(0, space)));
    const auto right = BytesSpelt(std::string(merge.substr(space + 1)));
    if (!left || !right) return false;
    const std::array tokens = {index.Find(*left), index.Find(*right), index.Find(*left + *right)};
    if (std::count(tokens.begin(), tokens.end(), kNone) > 0) return false;
    rules_.push_back({Pair(tokens[0], tokens[1]), Size(rules_), tokens[2]});
    return true;
  }

  void ReadJson(const Index& index) {
    const JsonDocument file(path_);
    for (const JsonValue& merge : file.root()["model"]["merges"].Items()) {
      if (!Add(AsLine(merge), index)) merge.Fail(kBadMerge);
    }
  }

  /// Not with a TextReader, whose cleaning would change the spellings.
  void ReadLines(const Index& index) {
    const std::string text = ReadFile(path_);
    std::string_view rest = text;
    if (StartsWith(rest, "\xEF\xBB\xBF")) rest.remove_prefix(3);
    for (int number = 1; !rest.empty(); ++number) {
      std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      if (EndsWith(line, "\r")) line.remove_suffix(1);
      if (line.empty() || (number == 1 && StartsWith(line, "#version"))) continue;
      if (!Add(line, index)) throw InputError(path_ + ":" + std::to_string(number), kBadMerge);
    }
  }

  std::string path_;
  std::mutex mutex_;
  bool read_ = false;
  std::array<int, kByteValues> byte_tokens_{};
  /// Sorted.
  std::vector<Rule> rules_;
};

Tokeniser::Tokeniser(const std::string& folder) {
  if (const std::string path = PathIn(folder, kTokeniserFile); IsFile(path)) {
    const JsonDocument file(path);
    const JsonValue model = file.root()["model"];
    if (const auto type = model.Find("type"); type && type->String() != "BPE") {
      type->Fail("the tokeniser is of the type " + Quoted(type->String()) + ", not Whisper's BPE");
    }
    ReadVocabulary(model["vocab"]);
    if (const auto added = file.root().Find("added_tokens")) {
      for (const JsonValue& token : added->Items()) ReadAddedToken(token["content"], token["id"]);
    }
    merges_ = std::make_shared<Merges>(path);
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
  merges_ = std::make_shared<Merges>(PathIn(folder, kMergesFile));
}

void Tokeniser::ReadVocabulary(const JsonValue& vocabulary) {
  bytes_.reserve(vocabulary.text().size());
  for (const auto& [spelling, number] : vocabulary.Members()) {
    const std::optional<std::string> bytes = BytesSpelt(spelling.String());
    if (!bytes) spelling.Fail(Quoted(spelling.String()) + " is not a byte-level token");
    const int token = number.Int(0, kMostTokens - 1);
    if (!Bytes(token).empty()) number.Fail("two tokens have the number " + std::to_string(token));
    if (IsSpecial(*bytes)) {
      special_[*bytes] = token;
    } else {
      Define(token, *bytes);
    }
  }
}

void Tokeniser::ReadAddedToken(const JsonValue& spelling, const JsonValue& number) {
  const std::string text = spelling.String();
  const int token = number.Int(0, kMostTokens - 1);
  if (IsSpecial(text)) {
    special_[text] = token;
  } else if (Bytes(token).empty()) {
    Define(token, text);
  }
}

void Tokeniser::Define(int token, std::string_view bytes) {
  if (token >= Size(ranges_)) ranges_.resize(token + 1);
  ranges_[token] = {static_cast<std::uint32_t>(bytes_.size()),
                    static_cast<std::uint32_t>(bytes.size())};
  bytes_ += bytes;
}

std::vector<int> Tokeniser::Encode(std::string_view text) const {
  merges_->ReadOnce(*this);
  std::vector<int> tokens;
  for (const std::string& piece : SplitIntoPieces(text)) merges_->Encode(piece, tokens);
  return tokens;
}

std::string Tokeniser::Decode(Span<const int> tokens) const {
  std::string text;
  for (const int token : tokens) text += Bytes(token);
  return IsUtf8(text) ? text : ToUtf8(ToCodePoints(text));
}

std::string_view Tokeniser::Bytes(int token) const {
  if (token < 0 || token >= Size(ranges_)) return {};
  return {bytes_.data() + ranges_[token].begin, ranges_[token].size};
}

std::optional<int> Tokeniser::FindSpecial(const std::string& name) const {
  const auto found = special_.find(name);
  return found == special_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace meant
