#pragma once

#include <vector>
#include "meant/hmm/acoustic/gmm_stats.h"
#include "meant/search/alignment.h"

namespace meant {

/// τ at each level: the frames at which a speaker's own mean counts as much as the prior's.
struct MapOptions {
  double phone_frames = 100;
  double state_frames = 50;
  double pdf_frames = 30;
  double gaussian_frames = 10;
};

/// Structural MAP of the means. A phone's shift is the prior for those of its states, theirs for
/// their pdfs', and so on down, so a context that enrolment never met still moves with its phone.
Matrix EstimateMapMeans(const HmmSet& hmms, const GmmSet& gmms, const GmmStats& stats,
                        const MapOptions& options = {});

/// Self-loop probabilities stretched to a speaker's own pace: that of each phone as far as there is
/// evidence, else that of their speech as a whole. Silence has a pace of its own.
std::vector<float> AdaptStays(const HmmSet& hmms, const std::vector<Alignment>& alignments);

}  // namespace meant
