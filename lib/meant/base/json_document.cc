#include "meant/base/json_document.h"

#include <algorithm>
#include <cctype>
#include <cmath>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr std::string_view kEscapeLetters = "\"\\/bfnrt";
constexpr std::string_view kEscapedCharacters = "\"\\/\b\f\n\r\t";
/// The length of "\u00e9".
constexpr std::size_t kUnitLength = 6;

/// The UTF-16 unit that `text` starts by escaping, if it does.
std::optional<std::uint16_t> EscapedUnit(std::string_view text) {
  if (text.size() < kUnitLength || !StartsWith(text, "\\u")) return std::nullopt;
  return ParseExactly<std::uint16_t>(text.substr(2, 4), 16);
}

/// Passes one escaped unit, or a surrogate pair.
char32_t TakeEscapedCodePoint(std::string_view& text) {
  const char32_t first = *EscapedUnit(text);
  text.remove_prefix(kUnitLength);
  if ((first & 0xF800) != 0xD800) return first;
  const char32_t second = EscapedUnit(text).value_or(0);
  if (first >= 0xDC00 || (second & 0xFC00) != 0xDC00) return U'\uFFFD';
  text.remove_prefix(kUnitLength);
  return 0x10000 + ((first & 0x3FF) << 10) + (second & 0x3FF);
}

constexpr const char* kJsonTooLarge = "is larger than JSON's limit of 32 MiB";

}  // namespace

/// Relies on the null character after a std::string, which no rule passes.
class JsonDocument::Parser {
 public:
  explicit Parser(JsonDocument& document)
      : document_(document), text_(document.text_), at_(text_.data()) {}

  void Parse() {
    if (StartsWith(text_, "\xEF\xBB\xBF")) at_ += 3;
    Value(0);
    SkipSpace();
    if (offset() < text_.size()) Expected("the end of the file");
  }

 private:
  static constexpr int kDeepest = 64;

  std::uint32_t offset() const { return static_cast<std::uint32_t>(at_ - text_.data()); }

  [[noreturn]] void Expected(const std::string& what) const {
    document_.FailAt(offset(), offset() < text_.size() ? "not valid JSON: expected " + what
                                                       : "not valid JSON: it ends too soon");
  }

  void SkipSpace() {
    const char* at = at_;
    while (*at == ' ' || *at == '\n' || *at == '\r' || *at == '\t') ++at;
    at_ = at;
  }

  bool Take(char mark) {
    SkipSpace();
    if (*at_ != mark) return false;
    ++at_;
    return true;
  }

  void Value(int depth) {
    if (depth > kDeepest) document_.FailAt(offset(), "the JSON is nested too deeply");
    SkipSpace();
    std::vector<Node>& nodes = document_.nodes_;
    const std::size_t node = nodes.size();
    nodes.emplace_back().begin = offset();
    if (Take('"')) {
      RestOfString();
    } else if (Take('{')) {
      RestOfObject(depth + 1);
    } else if (Take('[')) {
      RestOfArray(depth + 1);
    } else {
      Word();
    }
    nodes[node].end = offset();
    nodes[node].next = static_cast<std::uint32_t>(nodes.size());
  }

  void RestOfObject(int depth) {
    if (Take('}')) return;
    do {
      SkipSpace();
      if (*at_ != '"') Expected("a key in double quotes");
      Value(depth);
      if (!Take(':')) Expected("a colon");
      Value(depth);
    } while (Take(','));
    if (!Take('}')) Expected("a comma or }");
  }

  void RestOfArray(int depth) {
    if (Take(']')) return;
    do {
      Value(depth);
    } while (Take(','));
    if (!Take(']')) Expected("a comma or ]");
  }

  void RestOfString() {
    while (true) {
      const char* at = at_;
      while (*at != '"' && *at != '\\' && static_cast<unsigned char>(*at) >= ' ') ++at;
      at_ = at;
      if (*at_ == '"') break;
      if (*at_ != '\\') Expected("a closing quote");
      if (kEscapeLetters.find(at_[1]) == std::string_view::npos &&
          !EscapedUnit(text_.substr(offset()))) {
        Expected("an escape such as \\n or \\u00e9");
      }
      at_ += 2;
    }
    ++at_;
  }

  void Word() {
    const char* end = at_;
    while (*end >= '0' && *end <= '9') ++end;
    const char* after_digits = end;
    while (std::isalnum(static_cast<unsigned char>(*end)) != 0 || *end == '-' || *end == '+' ||
           *end == '.') {
      ++end;
    }
    const std::string_view word(at_, end - at_);
    const bool known = end == after_digits || word == "true" || word == "false" || word == "null" ||
                       (word.front() != 'n' && ParseExactly<double>(word));
    if (word.empty() || !known) Expected("a value");
    at_ = end;
  }

  JsonDocument& document_;
  std::string_view text_;
  const char* at_;
};

JsonDocument::JsonDocument(const std::string& path)
    : JsonDocument(ReadFile(path, kLargest, kJsonTooLarge), path) {}

JsonDocument::JsonDocument(std::string bytes, std::string name)
    : name_(std::move(name)), text_(std::move(bytes)) {
  if (text_.size() > kLargest) throw InputError(name_, kJsonTooLarge);
  constexpr int kFewBytesPerNode = 8;
  nodes_.reserve(text_.size() / kFewBytesPerNode);
  Parser(*this).Parse();
}

void JsonDocument::FailAt(std::size_t offset, const std::string& cause) const {
  const auto line = 1 + std::count(text_.data(), text_.data() + offset, '\n');
  throw InputError(name_ + ":" + std::to_string(line), cause);
}

std::string_view JsonValue::text() const {
  const JsonDocument::Node& node = document_->nodes_[node_];
  return {document_->text_.data() + node.begin, node.end - node.begin};
}

JsonValue JsonValue::Next() const { return {*document_, document_->nodes_[node_].next}; }

void JsonValue::Fail(const std::string& cause) const {
  document_->FailAt(document_->nodes_[node_].begin, cause);
}

void JsonValue::Expected(const std::string& what) const {
  const std::string found = is_object()   ? "an object"
                            : is_array()  ? "a list"
                            : is_string() ? "the string " + Quoted(String())
                                          : Quoted(text());
  Fail("expected " + what + ", but found " + found);
}

bool JsonValue::is_unset() const {
  if (is_array() || is_object()) return Next().node_ == node_ + 1;
  return is_null() || text() == "false" || text() == "\"\"" || ParseExactly<double>(text()) == 0.0;
}

bool JsonValue::Bool() const {
  if (text() != "true" && text() != "false") Expected("true or false");
  return text() == "true";
}

double JsonValue::Number() const {
  const std::optional<double> number = ParseExactly<double>(text());
  if (!number || !std::isfinite(*number)) Expected("a number");
  return *number;
}

std::int64_t JsonValue::Int64(std::int64_t least, std::int64_t most) const {
  const std::optional<std::int64_t> number = ParseExactly<std::int64_t>(text());
  if (!number || *number < least || *number > most) {
    Expected("a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  }
  return *number;
}

std::string JsonValue::String() const {
  if (!is_string()) Expected("a string");
  std::string_view rest = text().substr(1, text().size() - 2);
  std::string plain;
  for (std::size_t escape = 0; (escape = rest.find('\\')) != std::string_view::npos;) {
    plain += rest.substr(0, escape);
    rest.remove_prefix(escape);
    if (rest[1] == 'u') {
      plain += ToUtf8(std::u32string(1, TakeEscapedCodePoint(rest)));
    } else {
      plain += kEscapedCharacters[kEscapeLetters.find(rest[1])];
      rest.remove_prefix(2);
    }
  }
  plain += rest;
  return plain;
}

std::vector<JsonValue> JsonValue::Items() const {
  if (!is_array()) Expected("a list");
  std::vector<JsonValue> items;
  for (JsonValue item(*document_, node_ + 1); item.node_ < Next().node_; item = item.Next()) {
    items.push_back(item);
  }
  return items;
}

JsonMembers JsonValue::Members() const {
  if (!is_object()) Expected("an object");
  return {{*document_, node_ + 1}, Next()};
}

std::optional<JsonValue> JsonValue::Find(std::string_view key) const {
  std::optional<JsonValue> found;
  for (const auto& [name, value] : Members()) {
    if (name.String() == key) found = value;
  }
  return found && found->is_null() ? std::nullopt : found;
}

JsonValue JsonValue::operator[](std::string_view key) const {
  const std::optional<JsonValue> value = Find(key);
  if (!value) Fail(Quoted(key) + " is missing");
  return *value;
}

std::string JsonString(std::string_view text) {
  std::string json = "\"";
  for (const char letter : ToUtf8(ToCodePoints(text))) {
    if (static_cast<unsigned char>(letter) < ' ') {
      json += letter < 16 ? "\\u000" : "\\u001";
      json += "0123456789abcdef"[letter % 16];
      continue;
    }
    if (letter == '"' || letter == '\\') json += '\\';
    json += letter;
  }
  return json + '"';
}

}  // namespace meant
