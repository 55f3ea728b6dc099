#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "meant/enrol/adapter_trainer.h"
#include "meant/enrol/enroll_rescoring.h"
#include "meant/hmm/personal_trainer.h"
#include "meant/profile/profile.h"

namespace meant {

struct EnrollOptions {
  PaperOptions paper;
  PersonalOptions personal;
  AdapterOptions adapters;
  RescoringOptions rescoring;
  /// If not, only G, C and the memory of sounds learn, and the recordings count as confirmed.
  bool trains = true;
  /// Training starts from nothing, and takes whose audio is gone are forgotten.
  bool afresh = false;
  /// The files of earlier takes to forget, unless a recording has their sound.
  std::set<std::string> forgotten;
  /// Whoever makes the profile to start from reads this.
  bool hmms = true;
  /// With no HMMs, the one by which a change of channel is noticed.
  FrontEnd front_end;

  /// The switch of each part that can be left out, by name.
  std::map<std::string, bool*> Parts();
};

/// What came of an enrolment, beside the profile.
struct EnrolmentOutcome {
  /// The recordings that were offered, and the earlier ones, but none of those twice.
  int recordings = 0;
  /// All the takes were tried in folds, so the profile's errors by method are up to date.
  bool is_cross_validated = false;
  /// The new adapters were plainly worse, so the old ones stay.
  bool is_rejected = false;
};

/// What the installed Enrolment runs. Recordings that cannot be used are reported; if that is all
/// of them, throws InputError. `start` gives the recognisers, and may be an earlier profile whose
/// takes are to be kept; `language` must then have inherited from it.
Profile Enroll(const Profile& start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter,
               EnrolmentOutcome* outcome = nullptr);

}  // namespace meant
