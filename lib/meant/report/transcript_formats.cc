#include "meant/report/transcript_formats.h"

#include <fmt/core.h>
#include <cmath>
#include <nlohmann/json.hpp>
#include "meant/report/html.h"

namespace meant {
namespace {

double Rounded(double value, double steps_per_unit) {
  return std::round(value * steps_per_unit) / steps_per_unit;
}

std::string Spaced(const std::string& first, const std::string& second) {
  return first + (first.empty() || second.empty() ? "" : " ") + second + '\n';
}

std::string Timestamp(double seconds) {
  const long long ms = std::llround(1000 * seconds);
  return fmt::format("{:02}:{:02}:{:02}.{:03}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60,
                     ms % 1000);
}

}  // namespace

std::string FormatText(const std::string& id, const Transcription& transcript) {
  return Spaced(id, transcript.text);
}

std::string FormatHeard(const std::string& id, const Transcription& transcript) {
  return Spaced(id, transcript.heard);
}

std::string FormatTrn(const std::string& id, const Transcription& transcript) {
  return Spaced(transcript.text, '(' + id + ')');
}

Tier WordTier(const Transcription& transcript) {
  Tier tier;
  for (const auto& [word, start, end, confidence] : transcript.words)
    tier.push_back({word, start, end, confidence});
  return tier;
}

std::string FormatCtm(const std::string& id, const Transcription& transcript) {
  return FormatCtmLines(id, WordTier(transcript));
}

std::string FormatMlf(const std::string& id, const Transcription& transcript) {
  return FormatMlfEntry(id + ".rec", WordTier(transcript));
}

std::string FormatJson(const std::string& id, const Transcription& transcript) {
  using Json = nlohmann::ordered_json;
  Json words = Json::array();
  for (const auto& [word, start, end, confidence] : transcript.words) {
    words.push_back({{"word", word},
                     {"start", Rounded(start, 100)},
                     {"end", Rounded(end, 100)},
                     {"confidence", Rounded(confidence, 1e4)}});
  }
  Json alternatives = Json::array();
  for (const auto& [others, probability] : transcript.alternatives) {
    alternatives.push_back({{"text", others}, {"probability", Rounded(probability, 1e4)}});
  }
  Json object{{"id", id},
              {"text", transcript.text},
              {"words", words},
              {"alternatives", alternatives},
              {"display", transcript.display},
              {"confidence", Rounded(transcript.confidence, 1e4)}};
  if (!transcript.reason.empty()) object["reason"] = transcript.reason;
  if (!transcript.warnings.empty()) object["warnings"] = transcript.warnings;
  return object.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::string FormatSummary(const EnrolmentSummary& summary) {
  const auto rate = [&](double value) {
    return summary.words_tried > 0 ? nlohmann::ordered_json(Rounded(value, 10)) : nullptr;
  };
  const nlohmann::ordered_json object{{"recordings", summary.recordings},
                                      {"words_tried", summary.words_tried},
                                      {"expected_wer", rate(summary.expected_wer)},
                                      {"expected_wer_low", rate(summary.expected_wer_low)},
                                      {"expected_wer_high", rate(summary.expected_wer_high)},
                                      {"advice", summary.advice},
                                      {"record_next", summary.record_next}};
  return object.dump(2, ' ', false, nlohmann::json::error_handler_t::replace) + '\n';
}

std::string FormatWebVtt(const Cue& cue) {
  // A cue's text is escaped as HTML's is.
  return fmt::format("{} --> {}\n{}\n\n", Timestamp(cue.start_seconds), Timestamp(cue.end_seconds),
                     Html(cue.text).markup());
}

}  // namespace meant
