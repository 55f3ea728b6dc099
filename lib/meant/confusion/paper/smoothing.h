// From sparse counts to probabilities.
#pragma once

#include <map>
#include <vector>

#include "meant/confusion/paper/counts.h"

namespace meant {

struct ConfusionModel {
  ConfusionPhones phones;
  /// P(heard | intended). Every row sums to one.
  DoubleMatrix matrix;
  /// The share of its anchor's probability that each event takes. An anchor's shares sum to less
  /// than one, and it keeps the rest.
  std::map<MultiPhoneEvent, double> event_shares;
};

struct SmoothingOptions {
  /// Off, a row is its relative counts, and a phone never intended is heard as itself.
  bool base_smoothing = true;
  /// Share of each diagonal entry handed to the confusions not seen in its row.
  double unseen_share = 0.2;
  /// λ, the weight of the speaker-independent matrix; 0 leaves base smoothing alone.
  double si_weight = 0.25;
  /// Off, events in the counts are ignored.
  bool multi_phone_events = true;
  /// The same as `unseen_share`, for ε:ε. It is a floor under the rate of insertions.
  double unseen_insertion_share = 0.03;
  /// The weight of the identity, last of all. The counts are of best strings, but a lattice often
  /// holds the intended phone as well, and its doubt should not be charged for twice.
  double identity_share = 0;
};

/// Base smoothing, then SI smoothing unless `si` is empty. With base smoothing, or some weight on
/// an SI matrix, no confusion is impossible. Throws InputError for an option out of range, or a
/// matrix of the wrong shape.
ConfusionModel Smooth(const ConfusionCounts& speaker, const DoubleMatrix& si,
                      const SmoothingOptions& options = {});

/// The speaker-independent matrix, from plain alignments of many speakers' utterances.
/// It has no zeros but those of silence.
DoubleMatrix EstimateSiMatrix(const std::vector<PhonePair>& pairs, const ConfusionPhones& phones);

}  // namespace meant
