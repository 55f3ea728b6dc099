#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/language/lexicon.h"
#include "meant/score/error_counts.h"

namespace meant {

struct ScoringOptions {
  Locale locale{};
  /// If not, only letter case is ignored, as by sclite.
  bool normalises = true;
  /// If given, it tells which words sound alike, and those count as the same.
  const Lexicon* homophones = nullptr;
};

struct UtteranceErrors {
  std::string id;
  ErrorCounts counts;
  /// The hypothesis and the reference, as they were scored.
  std::vector<std::string> words;
  std::vector<std::string> said{};
  std::string speaker{};
};

/// Of two texts, each split at its spaces.
UtteranceErrors ScoreUtterance(const std::vector<std::string>& reference,
                               const std::vector<std::string>& hypothesis,
                               const ScoringOptions& options);

/// Scores a file of transcripts in the order of the reference, which is another or a folder of
/// recordings. An utterance with no hypothesis counts as deletions, and a hypothesis with no
/// reference is left out; both are reported. Throws InputError if the reference has no utterance.
std::vector<UtteranceErrors> ScoreTranscripts(const std::string& reference_path,
                                              const std::string& hypothesis_path,
                                              Reporter& reporter,
                                              const ScoringOptions& options = {});

}  // namespace meant
