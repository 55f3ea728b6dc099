#include "meant/score/error_counts.h"

#include <fmt/core.h>

#include <cmath>

#include "meant/base/edit_alignment.h"
#include "meant/base/span.h"

namespace meant {
namespace {

template <typename Item>
ErrorCounts Count(const std::vector<Item>& reference, const std::vector<Item>& hypothesis) {
  ErrorCounts counts;
  for (const Edit& edit : AlignWords(reference, hypothesis)) {
    if (edit.is_insertion()) {
      ++counts.insertions;
    } else if (edit.is_deletion()) {
      ++counts.deletions;
    } else if (reference[edit.reference] == hypothesis[edit.hypothesis]) {
      ++counts.correct;
    } else {
      ++counts.substitutions;
    }
  }
  return counts;
}

}  // namespace

ErrorCounts& ErrorCounts::operator+=(const ErrorCounts& other) {
  correct += other.correct;
  substitutions += other.substitutions;
  deletions += other.deletions;
  insertions += other.insertions;
  return *this;
}

ErrorCounts CountErrors(const std::vector<int>& reference, const std::vector<int>& hypothesis) {
  return Count(reference, hypothesis);
}

ErrorCounts CountErrors(const std::vector<std::string>& reference,
                        const std::vector<std::string>& hypothesis) {
  return Count(reference, hypothesis);
}

ErrorCounts Sum(const std::vector<ErrorCounts>& counts) {
  ErrorCounts sum;
  for (const ErrorCounts& each : counts) sum += each;
  return sum;
}

bool IsClearlyBetter(const std::vector<ErrorCounts>& rival,
                     const std::vector<ErrorCounts>& incumbent, double standard_errors) {
  double gain = 0, variance = 0;
  for (int n = 0; n < Size(rival); ++n) {
    const int difference = incumbent[n].errors() - rival[n].errors();
    gain += difference;
    variance += difference * difference;
  }
  return gain > standard_errors * std::sqrt(variance);
}

std::string FormatErrorRate(const ErrorCounts& counts) {
  return fmt::format("%WER {:.2f} [ {} / {}, {} ins, {} del, {} sub ]", counts.Percent(),
                     counts.errors(), counts.reference_length(), counts.insertions,
                     counts.deletions, counts.substitutions);
}

}  // namespace meant
