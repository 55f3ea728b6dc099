// What `meant score` reports: each utterance's errors, and their sums.
#pragma once

#include <string>
#include <vector>

#include "meant/score/transcript_errors.h"

namespace meant {

struct ScoreSheet {
  struct Row {
    UtteranceErrors utterance;
    /// With one space between words, where the language has them.
    ErrorCounts characters;
    std::string group{};
  };
  struct Sum {
    std::string name;
    int utterances = 0;
    ErrorCounts words{};
    ErrorCounts characters{};
  };

  /// `references` has the same utterances scored against one or two references. Each takes that by
  /// which its rate is lower, for words and for characters apart. Throws InputError if the second
  /// lacks one.
  ScoreSheet(const std::vector<std::vector<UtteranceErrors>>& references, const Locale& locale);

  /// Reads lines of an id, or a speaker, and then a group's name. An id may be only the start of
  /// one, up to a - or _. Throws InputError.
  void ReadGroups(const std::string& path, Reporter& reporter);

  Sum Total() const;
  /// Single words, then sentences; and each group.
  std::vector<Sum> ByLength() const;
  std::vector<Sum> ByGroup() const;

  std::vector<Row> rows;
};

/// In percent, as the Speech Accessibility Project's challenges count: the fewest edits, at most
/// one for each of an utterance's words or characters, against the reference that gives the lower
/// rate. Where the two tie, their mean counts.
double SapErrorRate(const std::vector<std::vector<UtteranceErrors>>& references, bool of_characters,
                    const Locale& locale);

}  // namespace meant
