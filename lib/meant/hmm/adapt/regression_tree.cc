#include "meant/hmm/adapt/regression_tree.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace meant {
namespace {

using Point = std::vector<float>;

struct Cluster {
  int node;
  std::vector<int> members;
  double scatter = 0;
};

/// The means, in units of the average standard deviation of each dimension.
Matrix ScaledMeans(const GmmSet& gmms) {
  Matrix means = gmms.means;
  for (int i = 0; i < means.cols(); ++i) {
    double variance = 0;
    for (int g = 0; g < means.rows(); ++g) variance += gmms.variances(g, i);
    const auto scale = static_cast<float>(std::sqrt(means.rows() / variance));
    for (int g = 0; g < means.rows(); ++g) means(g, i) *= scale;
  }
  return means;
}

Point Centroid(const Matrix& points, const std::vector<int>& members) {
  Point centroid(points.cols());
  const float share = 1 / static_cast<float>(members.size());
  for (const int member : members) {
    for (int i = 0; i < points.cols(); ++i) centroid[i] += share * points(member, i);
  }
  return centroid;
}

float SquaredDistance(const float* point, const Point& other) {
  float sum = 0;
  for (int i = 0; i < Size(other); ++i) sum += (point[i] - other[i]) * (point[i] - other[i]);
  return sum;
}

/// Two-means, started from the centroid and the member farthest from it. A half may be empty.
std::array<std::vector<int>, 2> Halve(const Matrix& points, const std::vector<int>& members) {
  constexpr int kIterations = 8;
  std::array<Point, 2> centres{Centroid(points, members)};
  const int farthest = *std::max_element(members.begin(), members.end(), [&](int a, int b) {
    return SquaredDistance(points.Row(a), centres[0]) < SquaredDistance(points.Row(b), centres[0]);
  });
  centres[1] = centres[0];
  for (int i = 0; i < points.cols(); ++i) {
    centres[1][i] += 0.01F * (points(farthest, i) - centres[0][i]);
  }
  std::array<std::vector<int>, 2> halves;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    halves = {};
    for (const int member : members) {
      const float* point = points.Row(member);
      const bool second = SquaredDistance(point, centres[1]) < SquaredDistance(point, centres[0]);
      halves[second ? 1 : 0].push_back(member);
    }
    if (halves[0].empty() || halves[1].empty()) break;
    centres = {Centroid(points, halves[0]), Centroid(points, halves[1])};
  }
  return halves;
}

}  // namespace

RegressionTree BuildRegressionTree(const HmmSet& hmms, const GmmSet& gmms, int num_leaves) {
  const Matrix points = ScaledMeans(gmms);
  RegressionTree tree{{-1}, std::vector<int>(gmms.num_gaussians())};
  std::vector<Cluster> leaves;
  const auto add_leaf = [&](int parent, std::vector<int> members) {
    Cluster& leaf = leaves.emplace_back(Cluster{Size(tree.parents), std::move(members)});
    tree.parents.push_back(parent);
    const Point centroid = Centroid(points, leaf.members);
    for (const int member : leaf.members) {
      tree.leaf_of_gaussian[member] = leaf.node;
      leaf.scatter += SquaredDistance(points.Row(member), centroid);
    }
  };

  const std::vector<Phone> phones = hmms.PhonesOfPdfs();
  std::vector<int> silence, speech;
  for (int pdf = 0; pdf < gmms.num_pdfs(); ++pdf) {
    for (int g = gmms.firsts[pdf]; g < gmms.firsts[pdf + 1]; ++g) {
      (phones[pdf] == kSilence ? silence : speech).push_back(g);
    }
  }
  add_leaf(0, std::move(silence));
  add_leaf(0, std::move(speech));

  while (Size(leaves) < num_leaves) {
    const auto widest = std::max_element(leaves.begin(), leaves.end(),
                                         [](auto& a, auto& b) { return a.scatter < b.scatter; });
    if (widest->scatter == 0) break;
    auto halves = Halve(points, widest->members);
    if (halves[0].empty() || halves[1].empty()) {
      widest->scatter = 0;
      continue;
    }
    const int parent = widest->node;
    leaves.erase(widest);
    for (std::vector<int>& half : halves) add_leaf(parent, std::move(half));
  }
  return tree;
}

}  // namespace meant
