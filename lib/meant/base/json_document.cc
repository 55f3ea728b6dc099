#include "meant/base/json_document.h"

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/json_parser.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr const char* kJsonTooLarge = "is larger than JSON's limit of 32 MiB";

/// Adds the keys that lead from `from` to `value`, if it is there.
bool FindKeys(const nlohmann::json& from, const nlohmann::json* value,
              std::vector<std::string>& keys) {
  constexpr int kDeepest = 64;
  if (&from == value) return true;
  if (!from.is_structured() || Size(keys) == kDeepest) return false;
  for (const auto& item : from.items()) {
    keys.push_back(item.key());
    if (FindKeys(item.value(), value, keys)) return true;
    keys.pop_back();
  }
  return false;
}

}  // namespace

JsonDocument::JsonDocument(const std::string& path)
    : JsonDocument(ReadFile(path, kLargest, kJsonTooLarge), path) {}

JsonDocument::JsonDocument(std::string bytes, std::string name)
    : name_(std::move(name)), text_(std::move(bytes)) {
  std::vector<PlacedJson> values = ParseJsonValues(text_, name_);
  if (values.size() > 1)
    throw InputError(name_ + ':' + std::to_string(values[1].line),
                     "not JSON: it goes on after its end");
  root_ = std::make_shared<nlohmann::json>(std::move(values[0].value));
}

void JsonValue::Fail(const std::string& cause) const {
  std::vector<std::string> keys;
  FindKeys(*document_->root_, value_, keys);
  throw InputError(document_->name_ + ':' + std::to_string(LineOfJsonValue(document_->text_, keys)),
                   cause);
}

void JsonValue::Expect(bool condition, const std::string& what) const {
  if (condition) return;
  Fail("expected " + what + ", but found " +
       (value_->is_object() ? "an object"
        : is_array()        ? "a list"
        : is_string()       ? "the string " + Quoted(String())
                            : value_->dump()));
}

bool JsonValue::is_string() const { return value_->is_string(); }

bool JsonValue::is_array() const { return value_->is_array(); }

bool JsonValue::is_unset() const {
  return value_->empty() || *value_ == false || *value_ == 0 || *value_ == "";
}

bool JsonValue::Bool() const {
  Expect(value_->is_boolean(), "true or false");
  return *value_;
}

double JsonValue::Number() const {
  Expect(value_->is_number(), "a number");
  return *value_;
}

std::int64_t JsonValue::Int64(std::int64_t least, std::int64_t most) const {
  const bool is_whole = value_->is_number_unsigned() ? value_->get<std::uint64_t>() <= INT64_MAX
                                                     : value_->is_number_integer();
  if (!is_whole || value_->get<std::int64_t>() < least || value_->get<std::int64_t>() > most)
    Expect(false, "a whole number from " + std::to_string(least) + " to " + std::to_string(most));
  return *value_;
}

std::string JsonValue::String() const {
  Expect(is_string(), "a string");
  return *value_;
}

std::vector<JsonValue> JsonValue::Items() const {
  Expect(is_array(), "a list");
  return MapEach(*value_, [&](const nlohmann::json& item) { return JsonValue(*document_, item); });
}

std::vector<std::pair<std::string, JsonValue>> JsonValue::Members() const {
  Expect(value_->is_object(), "an object");
  std::vector<std::pair<std::string, JsonValue>> members;
  for (const auto& item : value_->items())
    members.emplace_back(item.key(), JsonValue(*document_, item.value()));
  return members;
}

std::optional<JsonValue> JsonValue::Find(const std::string& key) const {
  Expect(value_->is_object(), "an object");
  const auto found = value_->find(key);
  if (found == value_->end() || found->is_null()) return std::nullopt;
  return JsonValue(*document_, *found);
}

JsonValue JsonValue::operator[](const std::string& key) const {
  const std::optional<JsonValue> value = Find(key);
  if (!value) Fail(Quoted(key) + " is missing");
  return *value;
}

}  // namespace meant
