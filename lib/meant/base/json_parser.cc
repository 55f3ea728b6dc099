#include "meant/base/json_parser.h"

#include <algorithm>
#include <sstream>

#include "meant/base/encoding.h"
#include "meant/base/error.h"

namespace meant {
namespace {

using nlohmann::json;

std::string WithNullForNonFinite(std::string text) {
  bool in_string = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    in_string ^= text[at] == '"';
    if (text[at] == '\\') ++at;
    if (in_string || (text[at] != '-' && text[at] < 'A')) continue;
    for (const std::string_view word :
         {"NaN", "Infinity", "-Infinity", "nan", "-nan", "inf", "-inf"}) {
      if (text.compare(at, word.size(), word) == 0) text.replace(at, word.size(), "null");
    }
  }
  return text;
}

/// A stream that knows the line of the last byte that was taken from it.
class JsonStream : public std::istringstream {
 public:
  explicit JsonStream(const std::string& text) : text_(WithNullForNonFinite(text)) { str(text_); }

  int Line() {
    const char* last = text_.data() + std::max<std::streamoff>(
                                          rdbuf()->pubseekoff(0, cur, in) - std::streamoff{1}, 0);
    line_ += static_cast<int>(std::count(counted_, last, '\n'));
    counted_ = last;
    return line_;
  }

 private:
  std::string text_;
  const char* counted_ = text_.data();
  int line_ = 1;
};

}  // namespace

std::vector<PlacedJson> ParseJsonValues(const std::string& text, const std::string& file) {
  JsonStream in(text);
  std::vector<PlacedJson> values;
  const auto where = [&] { return file + ':' + std::to_string(in.Line()); };
  try {
    while (!(in >> std::ws).eof() || values.empty()) {
      in.get();
      values.push_back({{}, in.Line()});
      in.unget() >> values.back().value;
    }
  } catch (const json::parse_error& error) {
    constexpr std::size_t kLongestCause = 200;
    const std::string cause = CleanLine(error.what());
    throw InputError(where(), "not JSON:" + cause.substr(cause.find(':') + 1, kLongestCause));
  } catch (const json::exception&) {
    throw InputError(where(), "a number is out of range");
  }
  return values;
}

int LineOfJsonValue(const std::string& text, const std::vector<std::string>& keys) {
  using Event = json::parse_event_t;
  JsonStream in(text);
  int line = 1;
  // For each depth: the last key, and the items so far if it is a list.
  std::vector<std::string> path;
  std::vector<int> items;
  const auto follow = [&](int depth, Event event, const json& parsed) {
    if (event == Event::object_end || event == Event::array_end) return true;
    path.resize(depth);
    items.resize(depth);
    if (event == Event::key) path.back() = parsed;
    if (event == Event::key) return true;
    if (depth > 0 && items.back() >= 0) path.back() = std::to_string(items.back()++);
    if (path == keys) line = in.Line();
    items.push_back(event == Event::array_start ? 0 : -1);
    return true;
  };
  return json::parse(in, follow, /*allow_exceptions=*/false).is_discarded() ? 1 : line;
}

}  // namespace meant
