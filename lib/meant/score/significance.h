// Whether a difference in word errors, or a correlation, could be chance.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/edit_alignment.h"

namespace meant {

/// Where the errors of one utterance lie. For n reference words there are 2n + 1 places: the even
/// ones count the insertions around the words, and the odd ones are 1 for a word that was missed.
using ErrorPlaces = std::vector<int>;

ErrorPlaces LocateErrors(const std::vector<std::string>& reference,
                         const std::vector<std::string>& hypothesis);

struct MatchedPairs {
  int segments = 0;
  /// Absent if the difference is the same in every segment; `p` is then the sign test's.
  /// Positive if the first system makes more errors.
  std::optional<double> z;
  /// Two-sided.
  double p = 1;
};

/// The matched-pairs sentence-segment word error test, on two systems' errors in the same
/// utterances. A segment ends with its utterance, or at two words in a row that both got right.
///
/// This is `sc_stats -t mapsswe`, except that sc_stats overlooks insertions after the last word
/// if only the second system has them. Here the order of the systems changes only the sign.
MatchedPairs TestMatchedPairs(const std::vector<ErrorPlaces>& first,
                              const std::vector<ErrorPlaces>& second);

/// One utterance's part in a rate, such as its errors and its words.
struct Fraction {
  int numerator;
  int denominator;
};

struct Interval {
  double low;
  double high;
};

/// The 95% percentile interval of 100 Σ numerator / Σ denominator, from a seeded bootstrap over
/// the parts. For a paired comparison, give differences of errors as the numerators.
/// Absent with fewer than two parts, or no denominator.
std::optional<Interval> BootstrapPercent(const std::vector<Fraction>& parts);

struct Correlation {
  double pearson;
  /// 95%, by Fisher's transformation. It needs four points.
  std::optional<Interval> pearson_interval;
  /// Ties share their mean rank.
  double spearman;
};

/// `x` and `y` are equally long. Absent with fewer than three points, or if either is constant.
std::optional<Correlation> Correlate(const std::vector<double>& x, const std::vector<double>& y);

}  // namespace meant
