// JSON whose values are checked as they are used, and name their file and line if they are wrong.
#pragma once

#include <cstdint>
#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace meant {

class JsonDocument;

/// A view of one value, which lasts as long as its document. A method that expects another kind of
/// value throws InputError.
class JsonValue {
 public:
  bool is_string() const;
  bool is_array() const;
  /// Whether Python takes it for false: null, false, 0, or an empty string, array or object.
  bool is_unset() const;

  bool Bool() const;
  double Number() const;
  /// Both bounds are allowed.
  std::int64_t Int64(std::int64_t least, std::int64_t most) const;
  int Int(int least, int most) const { return static_cast<int>(Int64(least, most)); }
  std::string String() const;
  std::vector<JsonValue> Items() const;
  /// In the order of their keys.
  std::vector<std::pair<std::string, JsonValue>> Members() const;

  /// Nothing if the key is absent or its value is null.
  std::optional<JsonValue> Find(const std::string& key) const;
  /// Throws where Find gives nothing.
  JsonValue operator[](const std::string& key) const;

  [[noreturn]] void Fail(const std::string& cause) const;

 private:
  friend JsonDocument;
  JsonValue(const JsonDocument& document, const nlohmann::json& value)
      : document_(&document), value_(&value) {}
  void Expect(bool condition, const std::string& what) const;

  const JsonDocument* document_;
  const nlohmann::json* value_;
};

class JsonDocument {
 public:
  static constexpr std::size_t kLargest = std::size_t{32} << 20;

  /// Throws InputError if the file cannot be read or is not one value of JSON.
  explicit JsonDocument(const std::string& path);
  /// Reads `bytes` as if they were the file `name`.
  JsonDocument(std::string bytes, std::string name);
  JsonDocument(const JsonDocument&) = delete;

  JsonValue root() const { return {*this, *root_}; }

 private:
  friend JsonValue;

  std::string name_;
  std::string text_;
  std::shared_ptr<const nlohmann::json> root_;
};

}  // namespace meant
