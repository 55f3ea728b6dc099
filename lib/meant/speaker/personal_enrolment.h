#pragma once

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
};

PersonalSystem EnrollPersonalSystem(const EnrolmentData& data, const FoldGraphs& graphs,
                                    const PersonalOptions& options, Tuned& tuned,
                                    Reporter& reporter);

}  // namespace meant
