// Word errors, counted as `meant score` and sclite count them. Letter case and punctuation are
// ignored.
#pragma once

#include <string>

#include "meant/common.h"

namespace meant {
inline namespace v1 {

struct WordErrorTally {
  int correct = 0;
  int substitutions = 0;
  int deletions = 0;
  int insertions = 0;

  /// Errors per 100 words of the reference. Errors against no words give infinity.
  double Percent() const;
  WordErrorTally& operator+=(const WordErrorTally& other);
};

WordErrorTally ScoreSentence(const std::string& reference, const std::string& hypothesis);
/// In a language such as "es". Where that has no spaces, each character counts as a word.
WordErrorTally ScoreSentence(const std::string& reference, const std::string& hypothesis,
                             const std::string& language);

/// Sums over two files of "id WORD WORD ..." lines. An utterance with no hypothesis counts as
/// deletions, and one with no reference is left out; both are noted.
WordErrorTally ScoreFiles(const std::string& reference_path, const std::string& hypothesis_path,
                          const Listener& listener = {});
WordErrorTally ScoreFiles(const std::string& reference_path, const std::string& hypothesis_path,
                          const Listener& listener, const std::string& language);

}  // namespace v1
}  // namespace meant
