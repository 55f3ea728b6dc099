#include "meant/report/transcript_formats.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/report/html.h"

namespace meant {
namespace {

double Rounded(double value, double steps_per_unit) {
  return std::round(value * steps_per_unit) / steps_per_unit;
}

std::string Spaced(const std::string& first, const std::string& second) {
  return first + (first.empty() || second.empty() ? "" : " ") + second + '\n';
}

std::string Timestamp(double seconds, char point = '.') {
  const long long ms = std::llround(1000 * seconds);
  return fmt::format("{:02}:{:02}:{:02}{}{:03}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60,
                     point, ms % 1000);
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

Tier DisplayTier(const Transcription& transcript) {
  const std::vector<std::string> tokens = SplitTokens(transcript.display);
  const Lexicon no_words(Locale::Named(transcript.language));
  const std::vector<Transcription::Word>& words = transcript.words;
  const auto spoken =
      MapEach(tokens, [&](auto& token) { return CleanWords(SplitWords(token), no_words); });
  Tier tier;
  for (int token = 0, first = 0; token < Size(tokens) && !words.empty(); ++token) {
    int end = token + 1 == Size(tokens) ? Size(words) : first + Size(spoken[token]);
    // Digits can be read in several ways, so they reach to where the next token's words begin.
    if (tokens[token].find_first_of("0123456789") != std::string::npos &&
        token + 1 < Size(tokens) && !spoken[token + 1].empty()) {
      const auto next = std::find_if(
          words.begin() + std::min(first + 1, Size(words)), words.end(), [&](auto& word) {
            return PlainSpelling(word.text) == PlainSpelling(spoken[token + 1][0]);
          });
      if (next != words.end()) end = static_cast<int>(next - words.begin());
    }
    const int from = std::min(first, Size(words) - 1), to = std::clamp(end, from + 1, Size(words));
    double confidence = 1;
    for (int i = from; i < to; ++i) confidence = std::min(confidence, words[i].confidence);
    tier.push_back(
        {tokens[token], words[from].start_seconds, words[to - 1].end_seconds, confidence});
    first = end;
  }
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

std::string FormatSubRip(int number, const Cue& cue) {
  return fmt::format("{}\n{} --> {}\n{}\n\n", number, Timestamp(cue.start_seconds, ','),
                     Timestamp(cue.end_seconds, ','), cue.text);
}

}  // namespace meant
