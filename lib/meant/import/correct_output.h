#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/import/correction_profile.h"

namespace meant {

struct CorrectedUtterance {
  std::string id;
  std::vector<std::string> words;
  /// If there is neither a correction nor words of the recogniser's own to fall back on.
  bool failed = false;
};

/// In the order of the output. Where nothing was heard, nothing is guessed. An utterance that
/// cannot be corrected is reported, and keeps the recogniser's own words if it has any. Throws
/// InputError for kOwn if the recogniser writes phones.
std::vector<CorrectedUtterance> CorrectOutput(const CorrectionProfile& profile,
                                              const RecogniserOutput& output, Remedy remedy,
                                              Reporter& reporter);

}  // namespace meant
