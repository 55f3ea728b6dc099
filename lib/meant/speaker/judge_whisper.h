#pragma once

#include "meant/speaker/enroll_hmms.h"
#include "meant/speaker/excerpts.h"

namespace meant {

/// What enrolment hears in each excerpt, through the half that has not learnt it.
struct Audition {
  std::vector<HeldOut> recordings;
  ErrorCounts pretrained;
  ErrorCounts tuned;
};

/// `whisper` is the profile's pretrained model. Excerpts that no half can judge are passed over.
Audition HearHeldOut(const Whisper& whisper, const std::vector<Excerpt>& excerpts,
                     const HmmFolds& hmms, const Profile& profile,
                     const std::shared_ptr<const Repertoire>& repertoire, Reporter& reporter);

/// Judges the methods that need Whisper, and learns the C and the weights of `best`.
void JudgeWhisper(const Whisper& whisper, const std::vector<Excerpt>& excerpts,
                  const HmmFolds& hmms, const RescoringOptions& options, Profile& profile,
                  Reporter& reporter);

}  // namespace meant
