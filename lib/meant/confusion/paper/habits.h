#pragma once

#include <string>
#include <vector>

#include "meant/confusion/paper/counts.h"

namespace meant {

/// A substitution, deletion or insertion that a speaker makes more often than speakers at large.
struct Habit {
  Confusion confusion;
  double count;
  /// How often the phone was intended; for an insertion, the places where one could be.
  double chances;
  /// ln of the binomial likelihood ratio of the speaker's own rate to the usual one.
  double evidence;
};

/// At most `most` habits, the strongest first. What was seen only once, or could well be chance,
/// is left out. If `si` is empty, the usual rate is the speaker's own mean over that kind of error.
std::vector<Habit> FindHabits(const ConfusionCounts& speaker, const DoubleMatrix& si, int most);

/// "K is heard as T (7 of 9 times)", "D is dropped (4 of 6 times)" or "AH is added (5 times)".
std::string Describe(const Habit& habit, const ConfusionPhones& phones);

/// The few that a summary tells of, described.
std::vector<std::string> StrongestHabits(const ConfusionCounts& speaker, const DoubleMatrix& si);

}  // namespace meant
