// For each intended phone, a discrete HMM over heard phones: insertions before, a centre that may
// delete, and insertions after.
#pragma once

#include <vector>

#include "meant/confusion/paper/smoothing.h"

namespace meant {

/// Every matrix has a row for each intended phone. The rows of speech phones sum to one.
struct Metamodels {
  /// The columns of a choice between two transitions.
  static constexpr int kNo = 0;
  static constexpr int kYes = 1;

  struct InsertionState {
    DoubleMatrix enter;
    DoubleMatrix repeat;
    /// Never ε.
    DoubleMatrix heard;
  };

  /// All zeros.
  explicit Metamodels(const ConfusionPhones& sets = {});

  ConfusionPhones phones;
  InsertionState before;
  /// P(heard | intended), where ε deletes.
  DoubleMatrix centre;
  InsertionState after;
};

struct MetamodelOptions {
  /// How the seed is aligned.
  CountingOptions counting;
  /// Every distribution is drawn towards the speaker's matrix, smoothed in this way,
  SmoothingOptions smoothing;
  /// as if by this many more occurrences of its phone. With 0, training is maximum likelihood.
  double prior_weight = 8;
  /// Of Baum-Welch; 0 gives the seed.
  int iterations = 4;
};

/// Seeds the models from alignments, then re-estimates them by embedded Baum-Welch. No iteration
/// lowers the likelihood times the prior. `si` may be empty. Pairs with no intended phone are left
/// out.
Metamodels TrainMetamodels(const std::vector<PhonePair>& pairs, const ConfusionPhones& phones,
                           const DoubleMatrix& si, const MetamodelOptions& options = {});

/// ln P(heard | intended), summed over all paths; minus infinity if there is none.
double LogLikelihood(const Metamodels& models, const PhonePair& pair);

}  // namespace meant
