#pragma once

#include "meant/enrol/enroll_hmms.h"
#include "meant/enrol/segments.h"

namespace meant {

/// For finding out what each part gives.
struct RescoringOptions {
  bool own_confusions = true;
  bool own_weights = true;
  bool hmms = true;
};

/// Hears each excerpt through the half that has not learnt it. From that it judges the methods that
/// need Whisper, and learns the C, the weights and the outlook of `best`. `whisper` is the
/// profile's pretrained model.
void JudgeWhisper(const Whisper& whisper, const std::vector<Segment>& segments,
                  const HmmFolds& hmms, const RescoringOptions& options, Profile& profile,
                  Reporter& reporter);

/// What is chosen for each recording, under the weights of its half.
std::vector<Attempt> AttemptsOf(const std::vector<HeldOut>& recordings,
                                const std::array<Features, 2>& weights);

}  // namespace meant
