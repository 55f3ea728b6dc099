#include "meant/report/transcript_formats.h"

#include <cmath>
#include <nlohmann/json.hpp>

#include "meant/base/text.h"

namespace meant {
namespace {

double Rounded(double value, double steps_per_unit) {
  return std::round(value * steps_per_unit) / steps_per_unit;
}

std::string Line(const std::string& id, const std::vector<std::string>& fields) {
  return id + (fields.empty() ? "" : " ") + Join(fields, " ") + '\n';
}

}  // namespace

std::string FormatText(const std::string& id, const Transcript& transcript,
                       const Lexicon& lexicon) {
  return Line(id, lexicon.Spellings(transcript.words));
}

std::string FormatHeard(const std::string& id, const Transcript& transcript,
                        const Lexicon& lexicon) {
  std::vector<std::string> names;
  for (const Phone phone : transcript.heard) names.push_back(lexicon.phones().Name(phone));
  return Line(id, names);
}

std::string FormatTrn(const std::string& id, const Transcript& transcript, const Lexicon& lexicon) {
  std::vector<std::string> fields = lexicon.Spellings(transcript.words);
  fields.push_back('(' + id + ')');
  return Join(fields, " ") + '\n';
}

Tier WordTier(const Transcript& transcript, const Lexicon& lexicon) {
  Tier tier;
  for (int i = 0; i < Size(transcript.details); ++i) {
    const auto [start, end, confidence] = transcript.details[i];
    tier.push_back({lexicon.Spelling(transcript.words[i]), start, end, confidence});
  }
  return tier;
}

std::string FormatCtm(const std::string& id, const Transcript& transcript, const Lexicon& lexicon) {
  return FormatCtmLines(id, WordTier(transcript, lexicon));
}

std::string FormatMlf(const std::string& id, const Transcript& transcript, const Lexicon& lexicon) {
  return FormatMlfEntry(id + ".rec", WordTier(transcript, lexicon));
}

std::string FormatJson(const std::string& id, const Transcript& transcript,
                       const Lexicon& lexicon) {
  using Json = nlohmann::ordered_json;
  Json words = Json::array();
  for (int i = 0; i < Size(transcript.details); ++i) {
    const auto [start, end, confidence] = transcript.details[i];
    words.push_back({{"word", lexicon.Spelling(transcript.words[i])},
                     {"start", Rounded(start, 100)},
                     {"end", Rounded(end, 100)},
                     {"confidence", Rounded(confidence, 1e4)}});
  }
  Json alternatives = Json::array();
  for (const auto& [others, probability] : transcript.alternatives) {
    alternatives.push_back({{"text", Join(lexicon.Spellings(others), " ")},
                            {"probability", Rounded(probability, 1e4)}});
  }
  const Json object{{"id", id},
                    {"text", Join(lexicon.Spellings(transcript.words), " ")},
                    {"words", words},
                    {"alternatives", alternatives}};
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace meant
