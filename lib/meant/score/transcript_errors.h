#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/language/locale.h"
#include "meant/score/error_counts.h"

namespace meant {

struct UtteranceErrors {
  std::string id;
  ErrorCounts counts;
  /// The hypothesis, as it was scored.
  std::vector<std::string> words;
};

/// Scores two files of transcripts in the reference's order, whatever their letter case and
/// punctuation. An utterance with no hypothesis counts as deletions, and a hypothesis with no
/// reference is left out; both are reported. Throws InputError if the reference has no utterance.
std::vector<UtteranceErrors> ScoreTranscripts(const std::string& reference_path,
                                              const std::string& hypothesis_path,
                                              Reporter& reporter, const Locale& locale = {});

}  // namespace meant
