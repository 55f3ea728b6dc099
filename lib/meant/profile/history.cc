#include "meant/profile/history.h"

#include <algorithm>
#include <cmath>

namespace meant {
namespace {

using Tries = Span<const FirstTry>;

constexpr int kLeastWordsOfSentence = 3;

/// The last that hold so many words, in ten tries at least, and were made as the very last one was.
Tries Latest(Tries all, int words) {
  constexpr int kLeastTries = 10;
  int first = Size(all);
  while (first > 0 && (words > 0 || Size(all) - first < kLeastTries) &&
         all[first - 1].was_trained == all[Size(all) - 1].was_trained)
    words -= all[--first].errors.reference_length();
  return {all.data() + first, all.size() - first};
}

/// A ratio of sums and its variance, where each try has a numerator and a denominator.
template <typename Parts>
std::pair<double, double> RatioOf(Tries tries, const Parts& parts) {
  double above = 0, below = 0, squares = 0;
  for (const FirstTry& each : tries) {
    above += parts(each).first;
    below += parts(each).second;
  }
  if (below == 0) return {0, HUGE_VAL};
  for (const FirstTry& each : tries)
    squares += std::pow(parts(each).first - above / below * parts(each).second, 2);
  return {above / below, squares / (below * below)};
}

std::pair<double, double> ErrorsAndWords(const FirstTry& each) {
  return {each.errors.errors(), each.errors.reference_length()};
}

std::pair<double, double> SecondsAndWords(const FirstTry& each) {
  const int words = each.errors.reference_length();
  return words < kLeastWordsOfSentence ? std::pair(0.0, 0.0)
                                       : std::pair<double, double>(each.seconds, words);
}

/// By more than chance, which is tried anew after each sentence, and by enough to matter. Each is a
/// value and its variance.
bool HasRisen(std::pair<double, double> before, std::pair<double, double> now,
              double least_factor) {
  constexpr double kStandardErrors = 3;
  return now.first > least_factor * before.first &&
         now.first - before.first > kStandardErrors * std::sqrt(before.second + now.second);
}

/// Whether the last so many words have more errors, or a slower pace, than those before them.
bool HasWorsened(Tries all, int words, const ErrorCounts& expected) {
  constexpr int kLeastEarlier = 80, kMostEarlier = 500;
  const Tries late = Latest(all, words), both = Latest(all, words + kMostEarlier);
  const Tries earlier(both.data(), both.size() - late.size());
  if (ErrorsOf(late).reference_length() < words) return false;
  if (ErrorsOf(earlier).reference_length() >= kLeastEarlier) {
    return HasRisen(RatioOf(earlier, ErrorsAndWords), RatioOf(late, ErrorsAndWords), 1.3) ||
           HasRisen(RatioOf(earlier, SecondsAndWords), RatioOf(late, SecondsAndWords), 1.25);
  }
  // The words of a sentence fail together, which about doubles the variance.
  const double tried = expected.reference_length(), rate = (expected.errors() + 1) / (tried + 1);
  return tried > 0 && HasRisen({rate, 2 * rate / tried}, RatioOf(late, ErrorsAndWords), 1.3);
}

}  // namespace

double WordsPerMinute(Tries tries) {
  const double seconds_per_word = RatioOf(tries, SecondsAndWords).first;
  return seconds_per_word > 0 ? 60 / seconds_per_word : 0;
}

ErrorCounts ErrorsOf(Tries tries) {
  return Sum(MapEach(tries, [](const FirstTry& each) { return each.errors; }));
}

void History::Forget(std::uint32_t take) {
  tries.erase(std::remove_if(tries.begin(), tries.end(),
                             [&](const FirstTry& each) { return each.take == take; }),
              tries.end());
}

void History::Add(const FirstTry& added) {
  if (added.errors.reference_length() == 0 ||
      !Every(tries, [&](const FirstTry& each) { return each.take != added.take; }))
    return;
  tries.insert(std::upper_bound(tries.begin(), tries.end(), added,
                                [](auto& a, auto& b) { return a.minute < b.minute; }),
               added);
}

Trend History::TrendSince(const ErrorCounts& expected, bool is_trained) const {
  // A sudden change shows in the first, and a slighter one only in the second.
  constexpr int kFewWords = 80, kMostWords = 300, kEnoughWords = 150, kLeastFar = 6;
  if (tries.empty() || tries.back().was_trained != is_trained) return {};
  const Tries last = Latest(tries, 0);
  const bool is_far =
      std::count_if(last.begin(), last.end(), [](auto& each) { return each.is_far; }) >= kLeastFar;
  const bool is_sudden = is_far || HasWorsened(tries, kFewWords, expected);
  Trend trend{is_far                                                  ? Trend::Change::kMicrophone
              : is_sudden || HasWorsened(tries, kMostWords, expected) ? Trend::Change::kVoice
                                                                      : Trend::Change::kNone};
  const Tries latest = Latest(tries, is_sudden ? kFewWords : kMostWords);
  if (ErrorsOf(latest).reference_length() >= (is_sudden ? kFewWords : kEnoughWords))
    trend.telling = MapEach(latest, [](const FirstTry& each) { return each.errors; });
  return trend;
}

void History::Write(BinaryWriter& out) const {
  out.Int(Size(tries));
  for (const auto& [take, minute, errors, seconds, is_far, was_trained] : tries) {
    out.Int(static_cast<std::int32_t>(take));
    out.Int(minute);
    WriteErrorCounts(errors, out);
    out.Float(seconds);
    out.Flag(is_far);
    out.Flag(was_trained);
  }
}

History History::Read(BinaryReader in) {
  History history;
  for (int count = in.Count(); count > 0; --count) {
    const FirstTry& each = history.tries.emplace_back(
        FirstTry{static_cast<std::uint32_t>(in.Int()), in.Int(0, INT32_MAX), ReadErrorCounts(in),
                 in.Float(), in.Flag(), in.Flag()});
    constexpr int kMostWords = 100'000;
    in.Require(
        each.errors.errors() + each.errors.correct < kMostWords && std::isfinite(each.seconds),
        "the history is out of range");
  }
  return history;
}

void WriteErrorCounts(const ErrorCounts& errors, BinaryWriter& out) {
  const auto [correct, substitutions, deletions, insertions] = errors;
  for (const int count : {correct, substitutions, deletions, insertions}) out.Int(count);
}

ErrorCounts ReadErrorCounts(BinaryReader& in) {
  const auto count = [&] { return in.Int(0, INT32_MAX / 4); };
  return {count(), count(), count(), count()};
}

}  // namespace meant
