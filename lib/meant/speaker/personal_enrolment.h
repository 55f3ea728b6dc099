#pragma once

#include <optional>

#include "meant/confusion/counts.h"
#include "meant/speaker/enrolment_data.h"
#include "meant/speaker/personal_system.h"
#include "meant/speaker/tuning.h"

namespace meant {

/// Each part of `best` can be switched off, to see what it gives.
struct PersonalOptions {
  bool fmllr = true;
  bool map = true;
  bool durations = true;
  bool network = true;
  bool network_adaptation = true;
  /// Off, there is no C: adaptation is aligned to the dictionary's phones, and so is the search.
  bool confusions = true;
  bool confusion_context = true;
  bool class_sharing = true;
  bool templates = true;
};

struct PersonalResult {
  PersonalSystem system;
  Tuned tuned;
  /// What was said for what, as heard before any one phone was adapted.
  std::optional<ConfusionCounts> counts;
};

PersonalResult EnrollPersonalSystem(const EnrolmentData& data, const FoldGraphs& graphs,
                                    const PersonalOptions& options, Reporter& reporter);

}  // namespace meant
