#include "meant/rescore/misfit.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/rescore/ensemble.h"
#include "meant/score/error_counts.h"

namespace meant {
namespace {

double CostOfText(DecodeResult& decoded, const std::vector<std::string>& tokens,
                  const Locale& locale) {
  Hypothesis text{CleanWords(tokens, Lexicon(locale))};
  text.written = WrittenAs(decoded.hypotheses, tokens, locale);
  return decoded.Score({text}, {})[0].total;
}

/// The two ends of a text can be wrong too. The models know other languages less well than English,
/// so there a right text that they have misheard costs more.
double ScaleOf(const Sentence& words, const Locale& locale) {
  constexpr double kLettersOfEnds = 5, kOutsideEnglish = 1.4;
  return (locale.is_english() ? 1 : kOutsideEnglish) *
         std::sqrt(kLettersOfEnds + CountLetters(Join(words, "")));
}

/// Whether a model heard about as many letters, and mostly the same.
bool IsSpeltAlike(const DecodeResult& decoded, const Sentence& words) {
  const auto letters = [](const Sentence& sentence) {
    const std::u32string text = ToCodePoints(FoldCase(Join(sentence, "")));
    return std::vector<int>(text.begin(), text.end());
  };
  if (decoded.hypotheses.empty()) return false;
  const ErrorCounts counts = CountErrors(letters(words), letters(decoded.hypotheses[0].words));
  return 2 * counts.errors() <= counts.reference_length() &&
         5 * (counts.deletions - counts.insertions) <= counts.reference_length();
}

/// Misheard words cost as much as unsaid ones do, but they take time.
bool HasUnsaidSentence(DecodeResult& decoded, const std::vector<std::string>& typed,
                       const Locale& locale) {
  constexpr double kLeastGain = 2.3, kMostShareOfTime = 0.35;
  const std::vector<std::string> sentences = SplitSentences(Join(typed, " "), locale);
  if (sentences.size() < 2) return false;
  const Sentence words = CleanWords(typed, Lexicon(locale));
  for (const int is_first : {1, 0}) {
    const auto rest =
        SplitWords(Join({sentences.begin() + is_first, sentences.end() - 1 + is_first}, " "));
    const Sentence edge = CleanWords(
        SplitWords(is_first == 1 ? sentences.front() : sentences.back()), Lexicon(locale));
    if (edge.empty() || edge.size() >= words.size() ||
        CostOfText(decoded, typed, locale) - CostOfText(decoded, rest, locale) <
            kLeastGain * ScaleOf(edge, locale))
      continue;
    const std::vector<WordTime> times = decoded.Time(words);
    // Outside the sentence, and inside it.
    std::array<double, 2> seconds{}, letters{};
    for (int n = 0; n < Size(words); ++n) {
      const int is_inside = (is_first == 1 ? n : Size(words) - 1 - n) < Size(edge) ? 1 : 0;
      seconds[is_inside] += times[n].end_seconds - times[n].start_seconds;
      letters[is_inside] += Size(words[n]);
    }
    if (seconds[1] / letters[1] < kMostShareOfTime * seconds[0] / letters[0]) return true;
  }
  return false;
}

}  // namespace

float Misfit(const std::vector<std::unique_ptr<DecodeResult>>& decoded,
             const std::vector<std::string>& typed, bool is_whole, const Locale& locale) {
  constexpr float kWorst = 50;
  double gap = 0;
  for (const auto& each : decoded)
    gap += CostOfText(*each, typed, locale) -
           (each->hypotheses.empty() ? 0 : each->hypotheses[0].cost);
  if (is_whole && HasUnsaidSentence(*decoded.back(), typed, locale)) return kWorst;
  // A postcode or a rare name costs much however clearly it is said.
  constexpr float kMostIfAlike = 4;
  const Sentence words = CleanWords(typed, Lexicon(locale));
  const bool is_alike =
      !Every(decoded, [&](const auto& each) { return !IsSpeltAlike(*each, words); });
  return std::clamp(static_cast<float>(gap / Size(decoded) / ScaleOf(words, locale)), 0.0F,
                    is_alike ? kMostIfAlike : kWorst);
}

}  // namespace meant
