#include "meant/confusion/paper/habits.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "meant/base/span.h"

namespace meant {
namespace {

constexpr double kLeastCount = 2;
/// Chance gives this much about once in a thousand cells, and a speaker fills a few hundred.
constexpr double kLeastEvidence = 5;
constexpr double kLeastBaselineRate = 1e-4;

double LogLikelihoodRatio(double count, double chances, double baseline_rate) {
  const auto term = [&](double times, double rate) {
    return times > 0 ? times * std::log(times / (chances * rate)) : 0;
  };
  return term(count, baseline_rate) + term(chances - count, 1 - baseline_rate);
}

/// As if the speaker's errors of each kind fell evenly on all phones.
DoubleMatrix MeanRates(const ConfusionCounts& speaker) {
  DoubleMatrix rates = speaker.phones.ZeroMatrix();
  double total = 0;
  double deleted = 0;
  double correct = 0;
  for (Phone intended = kFirstSpeechPhone; intended < rates.rows(); ++intended) {
    total += speaker.RowTotal(intended);
    deleted += speaker.pairs(intended, kNoPhone);
    const std::optional<Phone> diagonal = speaker.phones.Diagonal(intended);
    if (diagonal) correct += speaker.pairs(intended, *diagonal);
  }
  total = std::max(total, 1.0);
  const double places = std::max(speaker.RowTotal(kNoPhone), 1.0);
  const double insertion_rate = 1 - speaker.pairs(kNoPhone, kNoPhone) / places;
  const double substitution_rate = 1 - (correct + deleted) / total;
  for (Phone intended = 0; intended < rates.rows(); ++intended) {
    rates(intended, kNoPhone) = deleted / total;
    for (Phone heard = kFirstSpeechPhone; heard < rates.cols(); ++heard) {
      rates(intended, heard) = (intended == kNoPhone ? insertion_rate : substitution_rate) /
                               (rates.cols() - kFirstSpeechPhone);
    }
  }
  return rates;
}

}  // namespace

std::vector<Habit> FindHabits(const ConfusionCounts& speaker, const DoubleMatrix& si, int most) {
  const DoubleMatrix baseline = si.empty() ? MeanRates(speaker) : si;
  speaker.phones.RequireShape(baseline);
  std::vector<Habit> habits;
  for (Phone intended = 0; intended < baseline.rows(); ++intended) {
    const std::optional<Phone> diagonal = speaker.phones.Diagonal(intended);
    const double chances = speaker.RowTotal(intended);
    for (Phone heard = 0; heard < baseline.cols(); ++heard) {
      const double count = speaker.pairs(intended, heard);
      const double rate = std::max(baseline(intended, heard), kLeastBaselineRate);
      if (heard == diagonal || count < kLeastCount || count <= rate * chances) continue;
      const double evidence = LogLikelihoodRatio(count, chances, rate);
      if (evidence < kLeastEvidence) continue;
      habits.push_back({{intended, heard}, count, chances, evidence});
    }
  }
  std::stable_sort(habits.begin(), habits.end(),
                   [](const Habit& a, const Habit& b) { return a.evidence > b.evidence; });
  habits.resize(std::clamp(most, 0, Size(habits)));
  return habits;
}

std::string Describe(const Habit& habit, const ConfusionPhones& phones) {
  const std::string& intended = phones.intended.Name(habit.confusion.intended);
  const std::string& heard = phones.heard.Name(habit.confusion.heard);
  if (habit.confusion.intended == kNoPhone) {
    return fmt::format("{} is added ({:.0f} times)", heard, habit.count);
  }
  const std::string fate = habit.confusion.heard == kNoPhone ? "dropped" : "heard as " + heard;
  return fmt::format("{} is {} ({:.0f} of {:.0f} times)", intended, fate, habit.count,
                     habit.chances);
}

std::vector<std::string> StrongestHabits(const ConfusionCounts& speaker, const DoubleMatrix& si) {
  constexpr int kHabitsTold = 5;
  return MapEach(FindHabits(speaker, si, kHabitsTold),
                 [&](const Habit& habit) { return Describe(habit, speaker.phones); });
}

}  // namespace meant
