#pragma once

#include "meant/enrol/enroll.h"

namespace meant {

/// The steps of one enrolment, once the profile has its takes. `added` has the indices of the new
/// ones.
struct Enroller {
  void LearnAtOnce(const std::vector<int>& added);
  /// The adapters go on, if there are any. Folds are needed only for a model that has none, or to
  /// judge another grammar or other options.
  EnrolmentOutcome Train(const std::vector<int>& added);

  /// The profile as it was.
  const Profile& before;
  /// The profile's, as they come.
  const PretrainedModels& models;
  const Language& language;
  const EnrollOptions& options;
  Profile& profile;
  Reporter& reporter;

 private:
  void KeepHmms();
};

}  // namespace meant
