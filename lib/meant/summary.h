// What an enrolment has come to.
#pragma once

#include <string>
#include <vector>

namespace meant {
inline namespace v1 {

/// How well "best" should do on new sentences like the enrolment's.
struct EnrolmentSummary {
  int recordings = 0;
  /// The words that it was tried on, in recordings that it had not learnt from. With none, as in a
  /// profile of version 1, the error rates say nothing.
  int words_tried = 0;
  /// Word errors in %, and their 90% interval.
  double expected_wer = 0;
  double expected_wer_low = 0;
  double expected_wer_high = 100;
  /// The same in plain words, and whether more recordings would help.
  std::string advice{};
  /// Sentences to record next, the most useful first.
  std::vector<std::string> record_next{};
};

}  // namespace v1
}  // namespace meant
