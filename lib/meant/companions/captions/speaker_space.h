// How far speakers are from each other, judged by their own recognisers, and how they group.
#pragma once

#include <string>
#include <vector>

#include "meant/companions/captions/caption_model.h"

namespace meant {

/// Throws InputError if a file cannot be read, or differs from the first in its phones or features.
std::vector<CaptionModel> LoadComparable(const std::vector<std::string>& paths);

/// Equation 1 of Karjalainen and others (1997): for each phone, the mean distance from a vector of
/// one codebook to the nearest of the other, summed over both directions; and the mean of that
/// under the phones' priors. Silence is left out, as are phones that either model was never trained
/// on. The two models' scales and priors are averaged. Throws InputError if no phone is left.
double CodebookDistance(const CaptionModel& a, const CaptionModel& b);

/// Between every two models.
DoubleMatrix CodebookDistances(const std::vector<CaptionModel>& models);

struct SammonMap {
  /// x and y in each row.
  DoubleMatrix points;
  /// Sammon's error: 0 if the plane holds every distance exactly.
  double stress = 0;
};

/// Points in the plane whose distances are near those given, the short ones above all (Sammon,
/// 1969). `distances` is symmetric, with zeros on its diagonal.
SammonMap MapBySammon(const DoubleMatrix& distances);

/// The cluster of each row, by k-means from several seeded starts. Clusters are numbered from zero
/// in the order of their first members. There are fewer than `count` only if points coincide.
std::vector<int> ClusterPoints(const DoubleMatrix& points, int count);

}  // namespace meant
