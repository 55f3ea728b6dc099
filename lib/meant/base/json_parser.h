// The one place where text becomes JSON. NaN and Infinity, which Python writes, are read as null.
#pragma once

#include <nlohmann/json.hpp>
#include <string>
#include <vector>

namespace meant {

struct PlacedJson {
  nlohmann::json value;
  int line;
};

/// The values that follow each other in `text`: at least one. Throws an InputError that names
/// `file` and the line.
std::vector<PlacedJson> ParseJsonValues(const std::string& text, const std::string& file);

/// The line of the value that `keys` lead to, in the text of one value. An item's key is its index.
int LineOfJsonValue(const std::string& text, const std::vector<std::string>& keys);

}  // namespace meant
