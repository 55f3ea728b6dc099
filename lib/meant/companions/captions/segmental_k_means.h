// Segmental k-means (Rabiner, Wilpon and Juang, 1986) for semi-continuous HMMs: fit each phone's
// map and its states' weights to the frames that they hold, segment the speech anew, and repeat.
#pragma once

#include <vector>

#include "meant/base/reporter.h"
#include "meant/companions/captions/caption_model.h"
#include "meant/companions/captions/self_organising_map.h"

namespace meant {

struct SegmentalOptions {
  MapShape map;
  /// The longest chain that a long phone may get. 1 gives every phone three states.
  int most_links = PhoneChains::kMostLinks;
  /// How often the speech is segmented anew.
  int passes = 2;
};

struct SegmentedSpeech {
  /// Less the speaker's mean.
  Matrix cepstra;
  /// Every way to say the transcript.
  StaticGraph transcript;
  /// The first segmentation, which covers every frame.
  Alignment alignment;
};

/// Given a model's phones and context, fills in its scales, chains, HMMs, codebooks and priors.
/// Returns the log-likelihood of a frame, under its state, before each pass and after the last.
std::vector<double> TrainBySegmentalKMeans(std::vector<SegmentedSpeech> speech,
                                           const SegmentalOptions& options, CaptionModel& model,
                                           Reporter& reporter);

}  // namespace meant
