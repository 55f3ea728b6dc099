// JSON read in place. Unlike a tree of objects, it opens a vocabulary of megabytes in milliseconds,
// and each value can still name its line when it turns out to be wrong.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace meant {

class JsonDocument;
class JsonMembers;

/// A view of one value, which lasts as long as its document. A method that expects another kind of
/// value throws an InputError with the file and the line.
class JsonValue {
 public:
  bool is_null() const { return text().front() == 'n'; }
  bool is_string() const { return text().front() == '"'; }
  bool is_array() const { return text().front() == '['; }
  bool is_object() const { return text().front() == '{'; }
  /// Whether Python takes it for false: null, false, 0, or an empty string, array or object.
  bool is_unset() const;

  bool Bool() const;
  double Number() const;
  /// Both bounds are allowed.
  std::int64_t Int64(std::int64_t least, std::int64_t most) const;
  int Int(int least, int most) const { return static_cast<int>(Int64(least, most)); }
  std::string String() const;
  std::vector<JsonValue> Items() const;
  JsonMembers Members() const;

  /// Nothing if the key is absent or its value is null. Of repeated keys, the last counts.
  std::optional<JsonValue> Find(std::string_view key) const;
  /// Throws where Find gives nothing.
  JsonValue operator[](std::string_view key) const;

  /// As the file spells it.
  std::string_view text() const;
  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  friend JsonDocument;
  friend JsonMembers;
  JsonValue(const JsonDocument& document, std::uint32_t node) : document_(&document), node_(node) {}
  JsonValue Next() const;
  [[noreturn]] void Expected(const std::string& what) const;

  const JsonDocument* document_;
  std::uint32_t node_;
};

/// An object's keys and their values in the file's order, for a loop. It is its own iterator.
class JsonMembers {
 public:
  JsonMembers begin() const { return *this; }
  JsonMembers end() const { return {end_, end_}; }
  bool operator!=(const JsonMembers& other) const { return key_.node_ != other.key_.node_; }
  void operator++() { key_ = key_.Next().Next(); }
  std::pair<JsonValue, JsonValue> operator*() const { return {key_, key_.Next()}; }

 private:
  friend JsonValue;
  JsonMembers(JsonValue key, JsonValue end) : key_(key), end_(end) {}

  JsonValue key_;
  JsonValue end_;
};

/// Takes what Python writes too: NaN and Infinity are numbers, though not ones that can be used.
class JsonDocument {
 public:
  static constexpr std::size_t kLargest = std::size_t{32} << 20;

  /// Throws InputError if the file cannot be read or is not JSON.
  explicit JsonDocument(const std::string& path);
  /// Reads `bytes` as if they were the file `name`.
  JsonDocument(std::string bytes, std::string name);
  JsonDocument(const JsonDocument&) = delete;
  JsonDocument& operator=(const JsonDocument&) = delete;

  JsonValue root() const { return {*this, 0}; }

 private:
  friend JsonValue;
  class Parser;

  /// A key or a value. What it holds follows it directly, and `next` is the node after all that.
  struct Node {
    std::uint32_t begin;
    std::uint32_t end;
    std::uint32_t next;
  };

  [[noreturn]] void FailAt(std::size_t offset, const std::string& cause) const;

  std::string name_;
  std::string text_;
  std::vector<Node> nodes_;
};

/// `text` as a JSON string, quotes included.
std::string JsonString(std::string_view text);

}  // namespace meant
