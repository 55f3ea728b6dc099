// The HMM of one whole sound: three states from left to right, of which the middle one may be
// skipped. A path starts in the first state and ends in the last, which it never leaves.
#pragma once

#include <array>

#include "meant/base/matrix.h"
#include "meant/graph/hmm_set.h"
#include "meant/search/frame_scorer.h"

namespace meant {

/// From the row's state to the column's.
using Transitions = std::array<std::array<float, kHmmStates>, kHmmStates>;

/// Where Mathias (2002) starts training.
constexpr Transitions kFirstTransitions{{{0.8F, 0.1F, 0.1F}, {0, 0.8F, 0.2F}, {0, 0, 1}}};

/// -log p(frame | state) for each frame, from the three pdfs that start at `first_pdf`.
Matrix StateCosts(FrameScorer& scorer, int first_pdf);

/// Of all paths together. `costs` needs two frames or more.
double SkipLogLikelihood(const Transitions& transitions, const Matrix& costs);

struct SkipPosteriors {
  double log_likelihood;
  /// Of each state at each frame.
  Matrix states;
  /// How often each transition is expected to be taken.
  DoubleMatrix transitions;
};

/// The E step of Baum-Welch.
SkipPosteriors SkipForwardBackward(const Transitions& transitions, const Matrix& costs);

}  // namespace meant
