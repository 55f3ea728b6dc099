#include "meant/import/json_files.h"

#include <fmt/core.h>

#include <algorithm>
#include <climits>
#include <cmath>
#include <set>

#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/json_parser.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/import/output_forms.h"

namespace meant {
namespace {

using Json = nlohmann::json;
using Keys = std::initializer_list<const char*>;

std::vector<PlacedJson> ParseAll(TextReader& in) {
  std::string text;
  in.Rewind();
  for (int line = 1; in.Next(); line = in.line_number())
    text.append(in.line_number() - line, '\n').append(in.line());
  return ParseJsonValues(text, in.path());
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
  constexpr char kEscape = '\x1b';  // CleanLine drops it, with the rest of a terminal's code.
  std::string text = value.get<std::string>();
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' ' && c != kEscape; }, ' ');
  return CleanLine(text);
}

/// With no hypothesis yet. Its id is "" if the object gives none.
HypothesisList NamedList(const Json& object, const std::string& origin) {
  if (const Json* given = Find(object, {"id", "utt_id", "utterance_id", "key"})) {
    if (!given->is_primitive()) throw InputError(origin, "the id is not a string or a number");
    return {Join(SplitWords(given->is_string() ? TextOf(*given) : given->dump()), "_"), origin, {}};
  }
  const Json* file = Find(object, {"audio_filepath", "audio", "file", "path", "file_name"});
  if (file != nullptr && file->is_object()) file = Find(*file, {"path"});
  const std::string path = file != nullptr && file->is_string() ? TextOf(*file) : "";
  return {IdOfFile(path), origin, {}, path};
}

/// An object's own text, or else that of its segments.
std::string WordsIn(const Json& value, const std::string& origin, bool may_have_segments = true) {
  // Where there is a "pred_text", "text" is the truth.
  const Json* text =
      value.is_object()
          ? Find(value, {"pred_text", "text", "transcript", "transcription", "segments", "chunks"})
          : &value;
  if (text != nullptr && text->is_string()) return TextOf(*text);
  if (text == nullptr || !text->is_array() || !may_have_segments)
    throw InputError(origin, "expected a \"text\" that is a string, or \"alternatives\"");
  // With --max-len, whisper.cpp's segments are pieces of words, and bring their own spaces.
  const bool has_own_spaces = value.contains("systeminfo");
  return Join(MapEach(*text, [&](const Json& segment) { return WordsIn(segment, origin, false); }),
              has_own_spaces ? "" : " ");
}

ImportedHypothesis HypothesisOf(const Json& value, const std::string& origin) {
  // NeMo gives pairs of a text and its score.
  if (value.is_array() && value.size() == 2 && value[0].is_string() && !value[1].is_string())
    return {TextOf(value[0]),
            value[1].is_number() ? std::optional(-value[1].get<double>()) : std::nullopt};
  ImportedHypothesis hypothesis{WordsIn(value, origin), {}};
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

HypothesisList ListOf(const Json& object, const std::string& origin) {
  if (!object.is_object()) throw InputError(origin, "expected an object for each utterance");
  HypothesisList list = NamedList(object, origin);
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

/// One utterance from its parts. After the best of each part come those that differ in one part.
HypothesisList InOne(const std::vector<HypothesisList>& parts, const std::string& id,
                     const std::string& origin) {
  constexpr int kMost = 20;
  if (parts.size() == 1) return {id, origin, parts[0].hypotheses};
  const auto best =
      MapEach(parts, [](const HypothesisList& part) { return part.hypotheses[0].text; });
  HypothesisList whole{id, origin, {{Join(best, " "), {}}}};
  for (int rank = 1; rank < kMost; ++rank) {
    for (int n = 0; n < Size(parts) && Size(whole.hypotheses) < kMost; ++n) {
      if (rank >= Size(parts[n].hypotheses)) continue;
      std::vector<std::string> texts = best;
      texts[n] = parts[n].hypotheses[rank].text;
      whole.hypotheses.push_back({Join(texts, " "), {}});
    }
  }
  return whole;
}

/// NeMo's manifests list the parts of one file by their offsets, which then go into the ids.
void AddOffsetsToRepeatedIds(const std::vector<double>& offsets,
                             std::vector<HypothesisList>& lists) {
  std::map<std::string, std::set<double>> by_id;
  for (int n = 0; n < Size(lists); ++n) by_id[lists[n].id].insert(offsets[n]);
  for (int n = 0; n < Size(lists); ++n) {
    if (by_id.at(lists[n].id).size() > 1) lists[n].id += fmt::format("-{:.2f}", offsets[n]);
  }
}

/// A vocab.json may have a table for each language, and a tokenizer.json has much besides.
const Json& VocabularyIn(const Json& whole, const std::string& path) {
  const Json* model = Find(whole, {"model"});
  if (const Json* vocabulary = model != nullptr ? Find(*model, {"vocab"}) : nullptr)
    return *vocabulary;
  if (!whole.is_object() || whole.empty() || !whole.front().is_object()) return whole;
  if (const Json* english = Find(whole, {"eng", "en", "english"})) return *english;
  if (whole.size() == 1) return whole.front();
  throw InputError(
      path, "holds the tokens of several languages, and none is English; keep only the one in use");
}

}  // namespace

std::string WithoutPartsOfCharacters(std::string bytes) {
  if (bytes.find("\"systeminfo\"") == bytes.npos) return bytes;
  return ReplaceAll(ToUtf8(ToCodePoints(bytes)), "\uFFFD", "");
}

std::vector<HypothesisList> ReadJsonHypotheses(TextReader& in, const std::string& lone_id) {
  const std::vector<PlacedJson> values = ParseAll(in);
  std::vector<HypothesisList> lists;
  std::vector<double> offsets;
  // An array of objects with no ids could as well be of several recordings.
  bool may_be_parts = true;
  const auto add = [&](const Json& object, const std::string& origin) {
    if (object.contains("partial")) return;  // Vosk's guess so far
    lists.push_back(ListOf(object, origin));
    const Json* offset = Find(object, {"offset"});
    offsets.push_back(offset != nullptr && offset->is_number() ? offset->get<double>() : 0);
  };
  for (const auto& [value, line] : values) {
    if (!value.is_array()) {
      add(value, values.size() == 1 ? in.path() : in.path() + ':' + std::to_string(line));
      continue;
    }
    for (const Json& item : value) {
      add(item, in.path() + ", item " + std::to_string(lists.size() + 1));
      may_be_parts &= value.size() == 1 ||
                      Find(item, {"start", "timestamp", "result", "partial"}) != nullptr ||
                      item.value("text", Json()) == "";
    }
  }
  const auto has_no_id = [](const HypothesisList& list) { return list.id.empty(); };
  if (may_be_parts && !lists.empty() && Every(lists, has_no_id))
    lists = {InOne(lists, lone_id, in.path())};
  const auto nameless = std::find_if(lists.begin(), lists.end(), has_no_id);
  if (nameless != lists.end()) throw InputError(nameless->origin, "expected an \"id\"");
  TellApartByFolders(lists);
  AddOffsetsToRepeatedIds(offsets, lists);
  return lists;
}

Symbols ReadJsonSymbols(TextReader& in) {
  const std::vector<PlacedJson> values = ParseAll(in);
  const Json& tokens = VocabularyIn(values[0].value, in.path());
  Symbols symbols;
  for (const auto& item : tokens.items()) {
    const Json& value = item.value();
    // A unigram model has a score beside each token.
    const Json& listed = value.is_array() && !value.empty() ? value[0] : value;
    if (tokens.is_array() && listed.is_string()) {
      symbols.emplace(Size(symbols), TextOf(listed));
    } else if (!tokens.is_object() || !value.is_number_unsigned() || value > INT_MAX) {
      throw InputError(in.path(), "expected an array of tokens, or an object of their numbers");
    } else if (!symbols.emplace(value.get<int>(), TextOf(item.key())).second) {
      throw InputError(in.path(), "number " + value.dump() + " has a symbol already");
    }
  }
  return symbols;
}

}  // namespace meant
