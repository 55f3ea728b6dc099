#pragma once

#include <string>
#include <vector>

namespace meant {

struct ErrorCounts {
  int correct = 0;
  int substitutions = 0;
  int deletions = 0;
  int insertions = 0;

  int errors() const { return substitutions + deletions + insertions; }
  int reference_length() const { return correct + substitutions + deletions; }
  /// Errors per 100 reference items. As in Kaldi, errors against nothing give infinity.
  double Percent() const { return errors() == 0 ? 0 : 100.0 * errors() / reference_length(); }
  ErrorCounts& operator+=(const ErrorCounts& other);
};

/// The same counts as sclite: 3 for an insertion or deletion, 4 for a substitution.
ErrorCounts CountErrors(const std::vector<int>& reference, const std::vector<int>& hypothesis);
/// Compares bytes, so fold case and punctuation first.
ErrorCounts CountErrors(const std::vector<std::string>& reference,
                        const std::vector<std::string>& hypothesis);

ErrorCounts Sum(const std::vector<ErrorCounts>& counts);

/// The paired test behind every choice that enrolment makes: whether `rival` has fewer errors than
/// `incumbent`, recording for recording, by more than so many standard errors.
bool IsClearlyBetter(const std::vector<ErrorCounts>& rival,
                     const std::vector<ErrorCounts>& incumbent, double standard_errors = 2);

/// "%WER 7.50 [ 58 / 773, 5 ins, 10 del, 43 sub ]"
std::string FormatErrorRate(const ErrorCounts& counts);

}  // namespace meant
