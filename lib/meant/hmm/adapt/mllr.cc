#include "meant/hmm/adapt/mllr.h"

#include <algorithm>

#include "meant/features/front_end.h"

namespace meant {
namespace {

// A pull towards the identity, in frames. It decides what the data leave open, so that no matrix
// is singular.
constexpr double kRidgeFrames = 1;

RowStats Collect(const GmmSet& gmms, const GmmStats& stats, std::vector<int> members) {
  const auto unseen = [&](int g) { return stats.frames[g] == 0; };
  members.erase(std::remove_if(members.begin(), members.end(), unseen), members.end());
  const int dim = gmms.dimension();
  RowStats rows(dim);
  Matrix precisions(Size(members), dim);
  Matrix targets(Size(members), dim);
  for (int n = 0; n < Size(members); ++n) {
    const int g = members[n];
    rows.frames += stats.frames[g];
    for (int i = 0; i < dim; ++i) {
      precisions(n, i) = static_cast<float>(stats.frames[g] / gmms.variances(g, i));
      targets(n, i) = static_cast<float>(stats.sums(g, i) / gmms.variances(g, i));
    }
  }
  rows.Add(gmms.means.PickRows(members), precisions, targets);
  return rows;
}

/// Solves for the step away from the identity, so that the columns left out keep their values.
Matrix Solve(RowStats stats, TransformForm form) {
  const int dim = stats.dimension();
  Matrix transform = IdentityTransform(dim);
  if (stats.frames == 0) return transform;
  for (int row = 0; row < dim; ++row) {
    const std::vector<int> columns = stats.FreeColumns(row, form);
    std::vector<double> slope(columns.size());
    for (int j = 0; j < Size(columns); ++j) {
      slope[j] = stats.linear(row, columns[j]) - stats.Quadratic(row, columns[j], row);
    }
    for (const int col : columns) {
      double& diagonal = stats.Quadratic(row, col, col);
      diagonal += kRidgeFrames * diagonal / stats.frames + 1e-9;
    }
    const DoubleMatrix inverse = stats.InverseQuadratic(row, columns);
    for (int j = 0; j < Size(columns); ++j) {
      double step = 0;
      for (int k = 0; k < Size(columns); ++k) step += inverse(j, k) * slope[k];
      transform(row, columns[j]) += static_cast<float>(step);
    }
  }
  return transform;
}

}  // namespace

MllrResult EstimateGlobalMllr(const GmmSet& gmms, const GmmStats& stats,
                              const MllrOptions& options) {
  const RegressionTree one_class{{-1}, std::vector<int>(gmms.num_gaussians())};
  return EstimateClassMllr(gmms, stats, one_class, options);
}

MllrResult EstimateClassMllr(const GmmSet& gmms, const GmmStats& stats, const RegressionTree& tree,
                             const MllrOptions& options) {
  const int num_nodes = Size(tree.parents);
  std::vector<std::vector<int>> members(num_nodes);
  for (int g = 0; g < gmms.num_gaussians(); ++g) members[tree.leaf_of_gaussian[g]].push_back(g);
  std::vector<RowStats> nodes;
  nodes.reserve(num_nodes);
  for (const std::vector<int>& leaf : members) nodes.push_back(Collect(gmms, stats, leaf));
  for (int node = num_nodes - 1; node > 0; --node) {
    const int parent = tree.parents[node];
    nodes[parent] += nodes[node];
    if (nodes[node].frames >= options.least_frames) continue;
    members[parent].insert(members[parent].end(), members[node].begin(), members[node].end());
    members[node].clear();
  }

  MllrResult result{gmms.means};
  if (nodes[0].frames < options.least_frames) result.form = TransformForm::kDiagonal;
  if (nodes[0].frames < options.least_diagonal_frames) result.form = TransformForm::kBias;
  for (int node = 0; node < num_nodes; ++node) {
    if (members[node].empty()) continue;
    const Matrix moved =
        ApplyAffine(Solve(nodes[node], result.form), gmms.means.PickRows(members[node]));
    for (int n = 0; n < moved.rows(); ++n) {
      std::copy_n(moved.Row(n), moved.cols(), result.means.Row(members[node][n]));
    }
    ++result.num_transforms;
  }
  return result;
}

}  // namespace meant
