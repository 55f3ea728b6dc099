#include "meant/profile/wer_estimate.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "meant/base/text.h"
#include "meant/score/error_counts.h"

namespace meant {
namespace {

/// The errors of each text, whose repeats fail together.
std::map<Sentence, ErrorCounts> ErrorsByText(const std::vector<Attempt>& attempts,
                                             bool knows_no_other_words) {
  // As many words will be new as were said just once (Good and Turing).
  std::map<std::string, int> takes;
  for (const Attempt& each : attempts) {
    for (const std::string& word : std::set(each.said.begin(), each.said.end())) ++takes[word];
  }
  std::map<Sentence, ErrorCounts> texts;
  for (const auto& [said, hypotheses, confidence_features] : attempts) {
    Sentence heard = hypotheses.empty() ? Sentence() : hypotheses[0].words;
    for (std::string& word : heard) {
      if (knows_no_other_words && takes[word] == 1) word.clear();
    }
    if (!said.empty()) texts[said] += CountErrors(said, heard);
  }
  return texts;
}

/// Insertions can outnumber the words, but no more than all of them can be wrong.
float AtMostAll(double percent) { return static_cast<float>(std::min(percent, 100.0)); }

}  // namespace

WerEstimate WerEstimate::From(const std::vector<Attempt>& attempts, const Curves& defaults,
                              bool knows_no_other_words) {
  constexpr int kMostHardest = 8;
  const std::map<Sentence, ErrorCounts> texts = ErrorsByText(attempts, knows_no_other_words);
  WerEstimate estimate{Calibration::Learn(attempts, defaults)};
  if (texts.size() < 2) return estimate;
  estimate.Forecast(MapEach(texts, [](const auto& text) { return text.second; }));
  std::vector<std::pair<double, std::string>> mistaken;
  for (const auto& [said, counts] : texts) {
    if (counts.errors() > 0)
      mistaken.emplace_back(-counts.errors() / (counts.reference_length() + 1.0), Join(said, " "));
  }
  std::sort(mistaken.begin(), mistaken.end());
  mistaken.resize(std::min(Size(mistaken), kMostHardest));
  estimate.hardest = MapEach(mistaken, [](const auto& each) { return each.second; });
  return estimate;
}

void WerEstimate::Forecast(const std::vector<ErrorCounts>& texts) {
  if (texts.size() < 2) return;
  const ErrorCounts total = Sum(texts);
  const double tried = words = total.reference_length(), rate = total.errors() / tried;
  // The variance of a ratio of sums, which is at least that of independent words.
  double squares = 0;
  for (const ErrorCounts& counts : texts)
    squares += std::pow(counts.errors() - rate * counts.reference_length(), 2);
  const double share = std::clamp(rate, 1 / (tried + 2), 1 - 1 / (tried + 2));
  const double variance = std::max(squares / (tried * tried) * Size(texts) / (Size(texts) - 1),
                                   share * (1 - share) / tried);
  // On a scale of square roots, errors vary about alike at every rate. The test's own sample
  // doubles the variance, and another day adds some more.
  constexpr double kNineInTen = 1.645, kAnotherDay = 0.045;
  const double reach = kNineInTen * std::sqrt(2 * variance / (4 * std::max(rate, share)) +
                                              kAnotherDay * kAnotherDay);
  const auto percent = [](double root) {
    return AtMostAll(100 * std::pow(std::max(root, 0.0), 2));
  };
  errors = AtMostAll(100 * rate);
  low = percent(std::sqrt(rate) - reach);
  // A few words with no error are no proof that there will be none.
  high = percent(std::sqrt(std::max(rate, share)) + reach);
}

void WerEstimate::Write(BinaryWriter& out) const {
  calibration.Write(out);
  out.Int(words);
  for (const float value : {errors, low, high}) out.Float(value);
  out.Strings(hardest);
}

WerEstimate WerEstimate::Read(const Calibration& calibration, BinaryReader& in) {
  return {calibration,           in.Int(0, INT32_MAX),  AtMostAll(in.Float()),
          AtMostAll(in.Float()), AtMostAll(in.Float()), in.Strings()};
}

}  // namespace meant
