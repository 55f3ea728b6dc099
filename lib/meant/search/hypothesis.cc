#include "meant/search/hypothesis.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/span.h"

namespace meant {
namespace {

bool IsEchoOf(const Sentence& first, const Sentence& other) {
  if (other.size() <= first.size() || !std::equal(first.begin(), first.end(), other.begin()))
    return false;
  const auto repeats = std::count_if(other.begin() + Size(first), other.end(), [&](auto& word) {
    return std::count(first.begin(), first.end(), word) > 0;
  });
  return 2 * repeats > Size(other) - Size(first);
}

}  // namespace

ErrorCounts ErrorsOfBest(const Sentence& said, const std::vector<Hypothesis>& hypotheses) {
  return CountErrors(said, hypotheses.empty() ? Sentence() : hypotheses[0].words);
}

std::vector<double> PosteriorsOf(const std::vector<Hypothesis>& hypotheses) {
  std::vector<double> posteriors = MapEach(
      hypotheses, [&](const Hypothesis& each) { return std::exp(hypotheses[0].cost - each.cost); });
  const double total = std::accumulate(posteriors.begin(), posteriors.end(), 0.0);
  for (double& each : posteriors) each /= total;
  return posteriors;
}

void DropEchoes(std::vector<Hypothesis>& hypotheses) {
  std::vector<Hypothesis> kept;
  for (Hypothesis& each : hypotheses) {
    if (Every(kept,
              [&](const Hypothesis& likelier) { return !IsEchoOf(likelier.words, each.words); }))
      kept.push_back(std::move(each));
  }
  hypotheses = std::move(kept);
}

double CostOfOmitting(int words) {
  constexpr int kFreeWords = 2;
  // A model loses less on a word that it hears, and more on one that it makes up.
  constexpr double kPerWord = 1;
  return kPerWord * std::max(0, words - kFreeWords);
}

Sentence WithoutRepeats(Sentence words) {
  for (int period = 1; 2 * period <= Size(words); ++period) {
    if (Size(words) % period == 0 && std::equal(words.begin() + period, words.end(), words.begin()))
      words.resize(period);
  }
  return words;
}

}  // namespace meant
