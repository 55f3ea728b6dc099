#include "meant/outside/json_files.h"

#include <algorithm>
#include <climits>
#include <cmath>
#include <nlohmann/json.hpp>

#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/outside/output_forms.h"

namespace meant {
namespace {

using Json = nlohmann::json;
using Keys = std::initializer_list<const char*>;

/// `first_line` is that of `text` in the file.
Json Parse(std::string_view text, const std::string& path, int first_line) {
  try {
    return Json::parse(text);
  } catch (const Json::parse_error& error) {
    const std::string_view before = text.substr(0, error.byte - 1);
    const auto line = first_line + std::count(before.begin(), before.end(), '\n');
    const std::string cause = CleanLine(error.what());
    constexpr std::size_t kLongestCause = 200;
    throw InputError(path + ":" + std::to_string(line),
                     "not JSON:" + cause.substr(cause.find(':') + 1, kLongestCause));
  } catch (const Json::exception&) {
    throw InputError(path + ":" + std::to_string(first_line), "a number is out of range");
  }
}

Json ParseWhole(TextReader& in) {
  std::string text;
  int line = 1;
  for (in.Rewind(); in.Next(); line = in.line_number()) {
    text.append(in.line_number() - line, '\n').append(in.line());
  }
  return Parse(text, in.path(), 1);
}

/// The value of the first of the keys that the object has, unless it is null.
const Json* Find(const Json& object, Keys keys) {
  for (const char* key : keys) {
    const auto found = object.find(key);
    if (found != object.end() && !found->is_null()) return &*found;
  }
  return nullptr;
}

std::string TextOf(const Json& value) {
  std::string text = value.get<std::string>();
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return CleanLine(text);
}

std::string IdOf(const Json& object, const std::string& lone_id, const std::string& origin) {
  std::string id = lone_id;
  if (const Json* given = Find(object, {"id", "utt_id", "utterance_id", "key"})) {
    if (!given->is_primitive()) throw InputError(origin, "the id is not a string or a number");
    id = Join(SplitWords(given->is_string() ? TextOf(*given) : given->dump()), "_");
  } else if (const Json* file = Find(object, {"audio_filepath", "audio", "file", "path"})) {
    if (file->is_string()) id = IdOfFile(TextOf(*file));
  }
  if (id.empty()) throw InputError(origin, "expected an \"id\"");
  return id;
}

Hypothesis HypothesisOf(const Json& value, const std::string& origin) {
  // Where there is a "pred_text", "text" is the truth.
  const Json* text = value.is_object() ? Find(value, {"pred_text", "text", "transcript"}) : &value;
  if (text == nullptr || !text->is_string()) {
    throw InputError(origin, "expected a \"text\" that is a string, or \"alternatives\"");
  }
  Hypothesis hypothesis{TextOf(*text), {}};
  const Json* logarithm = Find(value, {"logprob", "score"});
  const Json* share = Find(value, {"probability", "confidence"});
  if (logarithm != nullptr && logarithm->is_number()) {
    hypothesis.cost = -logarithm->get<double>();
  } else if (share != nullptr && share->is_number()) {
    // Zero stands for "not computed" as often as for "impossible".
    const double probability = share->get<double>();
    if (probability > 0 && probability <= 1) hypothesis.cost = -std::log(probability);
  }
  return hypothesis;
}

HypothesisList ListOf(const Json& object, const std::string& lone_id, const std::string& origin) {
  if (!object.is_object()) throw InputError(origin, "expected an object for each utterance");
  HypothesisList list{IdOf(object, lone_id, origin), origin, {}};
  const Json* others = Find(object, {"alternatives", "nbest", "hypotheses"});
  if (others != nullptr && !others->is_array()) {
    throw InputError(origin, "expected an array of alternatives");
  }
  if (others == nullptr || others->empty()) {
    list.hypotheses.push_back(HypothesisOf(object, origin));
  } else {
    for (const Json& other : *others) list.hypotheses.push_back(HypothesisOf(other, origin));
  }
  return list;
}

}  // namespace

std::vector<HypothesisList> ReadJsonHypotheses(TextReader& in, const std::string& lone_id) {
  std::vector<HypothesisList> lists;
  const bool by_lines = in.Next() && EndsWith(in.line(), "}") && in.Next() && in.line()[0] == '{';
  if (by_lines) {
    for (in.Rewind(); in.Next();) {
      lists.push_back(ListOf(Parse(in.line(), in.path(), in.line_number()), "", in.Where()));
    }
    return lists;
  }
  const Json whole = ParseWhole(in);
  if (!whole.is_array()) return {ListOf(whole, lone_id, in.path())};
  for (const Json& item : whole) {
    lists.push_back(ListOf(item, "", in.path() + ", item " + std::to_string(lists.size() + 1)));
  }
  return lists;
}

Symbols ReadJsonSymbols(TextReader& in) {
  const Json whole = ParseWhole(in);
  Symbols symbols;
  for (const auto& item : whole.items()) {
    const Json& value = item.value();
    if (whole.is_array() && value.is_string()) {
      symbols.emplace(Size(symbols), TextOf(value));
    } else if (!whole.is_object() || !value.is_number_unsigned() || value > INT_MAX) {
      throw InputError(in.path(), "expected an array of tokens, or an object of their numbers");
    } else if (!symbols.emplace(value.get<int>(), TextOf(item.key())).second) {
      throw InputError(in.path(), "number " + value.dump() + " has a symbol already");
    }
  }
  return symbols;
}

}  // namespace meant
