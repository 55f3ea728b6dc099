// One mixture of Gaussians over all of some frames, whatever was said in them.
#pragma once

#include "meant/gmm/gmm.h"

namespace meant {

/// Each is a GmmSet of one pdf.

/// Writes each Gaussian's share of each frame, and returns each frame's log-density.
std::vector<float> ShareOut(const PackedGmms& mixture, const Matrix& frames, Matrix& shares);

/// The Gaussians of `frames` under given shares, which may come from other frames of the same
/// times. Each is drawn a little towards the spread of all.
GmmSet MixtureOf(const Matrix& frames, const Matrix& shares);

/// The MAP estimate of its means from one speaker's frames, of which there must be some.
Matrix AdaptedMeans(const GmmSet& mixture, const Matrix& frames);

/// By EM, from evenly spaced frames. There must be at least one.
GmmSet FitMixture(const Matrix& frames, int gaussians);

}  // namespace meant
