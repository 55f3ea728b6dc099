#pragma once

#include <vector>

#include "meant/companions/captions/segmental_k_means.h"
#include "meant/corpus/data_dir.h"
#include "meant/hmm/acoustic/model.h"

namespace meant {

struct CaptionTrainingOptions {
  ContextOptions context;
  SegmentalOptions segmental;

  /// Throws Error if an option is out of range for a front end of so many cepstra.
  void Check(int available_cepstra) const;
};

/// `guide` makes the first segmentation, and lends what takes more text than one speaker reads: its
/// bigram and word breaks. The cepstra are its own too, and `lexicon` is over its phones.
/// Recordings that cannot be used are reported and left out. Three hours are used at most.
CaptionModel TrainCaptionModel(const std::vector<Recording>& recordings, Lexicon lexicon,
                               const Model& guide, const CaptionTrainingOptions& options,
                               Reporter& reporter);

/// A guide for a language that has no model: monophones, from a flat start. At 8 kHz and under, it
/// uses only the telephone band of 300 to 3400 Hz.
Model TrainGuide(const std::vector<Recording>& recordings, const Lexicon& lexicon, int sample_rate,
                 Analysis analysis, Reporter& reporter);

}  // namespace meant
