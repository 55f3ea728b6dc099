// Enrolment from another recogniser's output, with no audio and no acoustic model.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/import/correction_profile.h"
#include "meant/language/language.h"

namespace meant {

struct EnrolledOutput {
  CorrectionProfile profile;
  /// In the folds, by Remedy. Those of kOwn mean nothing if the recogniser writes phones.
  std::array<ErrorCounts, kRemedyNames.size()> fold_errors;
  /// What was learnt and what it gained, as sentences for the user.
  std::vector<std::string> summary;
};

/// Pairs the output with the transcripts by id, and reports what does not pair. Each C's weights
/// are chosen in folds. The recogniser's own words stay the best remedy unless a C beats them there
/// by more than chance would. Throws InputError if no utterance is left to learn from.
EnrolledOutput Enroll(const RecogniserOutput& output, const Symbols& symbols,
                      const std::vector<Recording>& transcripts, Language language,
                      std::optional<Lexicon> heard_lexicon, Reporter& reporter);

}  // namespace meant
