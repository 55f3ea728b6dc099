// Enrolment for the four methods of Caballero Morales and Cox: base, mllr, metamodel and wfst.
#pragma once

#include <optional>
#include <vector>

#include "meant/adapt/mllr.h"
#include "meant/confusion/smoothing.h"
#include "meant/speaker/enrolment_data.h"
#include "meant/speaker/hearing.h"
#include "meant/speaker/method.h"
#include "meant/speaker/tuning.h"

namespace meant {

struct PaperOptions {
  HearingOptions hearing;
  bool similarity_alignment = true;
  bool multi_phone_events = true;
  bool base_smoothing = true;
  /// λ. If not given, the folds choose it.
  std::optional<float> si_weight;

  SmoothingOptions Smoothing(double lambda) const;
};

/// All that those methods know of a speaker.
struct PaperSystem {
  /// `si_weight` is always set.
  PaperOptions options;
  MllrResult mllr;
  ConfusionCounts counts;
  StaticGraph wfst;
  StaticGraph metamodels;
};

/// Also fills in `tuned` for the four methods.
PaperSystem EnrollPaperMethods(const EnrolmentData& data, const FoldGraphs& graphs,
                               const PaperOptions& options, PerMethod<Tuned>& tuned,
                               Reporter& reporter);

}  // namespace meant
