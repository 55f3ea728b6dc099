// What a model keeps about its phone loop: the loop's bigram, and the mistakes that it makes.
#pragma once

#include <vector>

#include "meant/acoustic/alignment.h"
#include "meant/acoustic/model.h"
#include "meant/train/training_set.h"

namespace meant {

Matrix EstimatePhoneBigram(const std::vector<Alignment>& alignments, int num_phones);

/// Runs the phone loop over an even sample of the training speech.
DoubleMatrix EstimateSiConfusions(const TrainingSet& set, const std::vector<Alignment>& alignments,
                                  const Model& model, Reporter& reporter);

}  // namespace meant
