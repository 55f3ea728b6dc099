#include "meant/features/dtw.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <limits>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr float kNever = std::numeric_limits<float>::infinity();

/// Which sequences moved on to reach a pair.
enum class Step : std::uint8_t { kStart, kBoth, kOnlyA, kOnlyB };

/// What it costs for a path to begin, and to end, at each frame of a sequence.
struct EndCosts {
  EndCosts(const std::vector<float>& omit, int frames)
      : begin(frames, kNever), end(frames, kNever) {
    begin.front() = end.back() = 0;
    if (omit.empty()) return;
    if (Size(omit) != frames) throw Error("DTW needs one price of omission for each frame");
    std::partial_sum(omit.begin(), omit.end() - 1, begin.begin() + 1);
    std::partial_sum(omit.rbegin(), omit.rend() - 1, end.rbegin() + 1);
  }

  std::vector<float> begin, end;
};

/// The frames of `b`, from `first` up to but not including `last`, that row `i` may be paired with.
struct Band {
  Band(int i, int rows, int columns, double band) {
    // The half frames keep the band connected, however unequal the lengths.
    const double centre = (i + 0.5) / rows * columns - 0.5;
    const double reach = (std::min(band, 1.0) + 0.5 / rows) * columns + 0.5;
    first = std::max(static_cast<int>(std::ceil(centre - reach)), 0);
    last = std::min(static_cast<int>(std::floor(centre + reach)) + 1, columns);
  }

  int first, last;
};

/// `by_dimension` is the transpose of `b`, so that the inner loop runs along time and vectorises.
void FindDistances(const float* frame, const Matrix& by_dimension, Band band, float* distances) {
  std::fill(distances + band.first, distances + band.last, 0.0F);
  for (int d = 0; d < by_dimension.rows(); ++d) {
    const float value = frame[d];
    const float* others = by_dimension.Row(d);
    for (int j = band.first; j < band.last; ++j) {
      distances[j] += (value - others[j]) * (value - others[j]);
    }
  }
  for (int j = band.first; j < band.last; ++j) distances[j] = std::sqrt(distances[j]);
}

struct BestEnd {
  float cost = kNever;
  int i = -1, j = -1;
};

/// What it costs to pair frames.
struct Pairing {
  int rows;
  int cols;
  /// Writes the costs of one row, within the band.
  std::function<void(int row, Band band, float* costs)> fill;
  /// How many times a pair counts if both sequences moved on to reach it.
  float diagonal_weight;
};

Pairing ByDistance(const Matrix& a, const Matrix& b) {
  if (a.empty() || b.empty()) return {};
  if (a.cols() != b.cols()) throw Error("DTW needs frames of one dimension");
  Matrix by_dimension(b.cols(), b.rows());
  for (int j = 0; j < b.rows(); ++j) {
    for (int d = 0; d < b.cols(); ++d) by_dimension(d, j) = b(j, d);
  }
  return {a.rows(), b.rows(),
          [&a, by_dimension = std::move(by_dimension)](int row, Band band, float* costs) {
            FindDistances(a.Row(row), by_dimension, band, costs);
          },
          2};
}

/// Calls `note(i, j, step)` with the best step into each pair of the band.
template <typename Note>
BestEnd Warp(const Pairing& pairing, const DtwOptions& options, const Note& note) {
  if (pairing.rows == 0 || pairing.cols == 0) return {};
  if (!(options.band >= 0)) throw Error("the band of DTW must be 0 or more");
  const EndCosts ends_a(options.omit_a, pairing.rows), ends_b(options.omit_b, pairing.cols);
  BestEnd best;
  std::vector<float> distances(pairing.cols);
  // Column j is at j + 1, so that the first has a neighbour.
  std::vector<float> above(pairing.cols + 1, kNever), costs = above;
  for (int i = 0; i < pairing.rows; ++i) {
    const Band band(i, pairing.rows, pairing.cols, options.band);
    pairing.fill(i, band, distances.data());
    costs[band.first] = kNever;
    for (int j = band.first; j < band.last; ++j) {
      const float again = (pairing.diagonal_weight - 1) * distances[j];
      const float start = ends_a.begin[i] + ends_b.begin[j] + again;
      const float both = above[j] + again;
      const float least = std::min(std::min({both, start, above[j + 1]}), costs[j]);
      note(i, j,
           least == both           ? Step::kBoth
           : least == start        ? Step::kStart
           : least == above[j + 1] ? Step::kOnlyA
                                   : Step::kOnlyB);
      costs[j + 1] = least + distances[j];
      const float total = costs[j + 1] + ends_a.end[i] + ends_b.end[j];
      if (total < best.cost) best = {total, i, j};
    }
    above.swap(costs);
  }
  best.cost /= static_cast<float>(pairing.rows + pairing.cols);
  return best;
}

std::vector<std::pair<int, int>> BestPathOf(const Pairing& pairing, const DtwOptions& options) {
  BasicMatrix<Step> steps(pairing.rows, pairing.cols);
  const BestEnd end = Warp(pairing, options, [&](int i, int j, Step step) { steps(i, j) = step; });
  std::vector<std::pair<int, int>> path;
  for (int i = end.i, j = end.j; i >= 0 && j >= 0;) {
    path.emplace_back(i, j);
    const Step step = steps(i, j);
    if (step == Step::kStart) break;
    if (step != Step::kOnlyB) --i;
    if (step != Step::kOnlyA) --j;
  }
  std::reverse(path.begin(), path.end());
  return path;
}

}  // namespace

float DtwDistance(const Matrix& a, const Matrix& b, const DtwOptions& options) {
  return Warp(ByDistance(a, b), options, [](int, int, Step) {}).cost;
}

std::vector<std::pair<int, int>> DtwPath(const Matrix& a, const Matrix& b,
                                         const DtwOptions& options) {
  return BestPathOf(ByDistance(a, b), options);
}

std::vector<std::pair<int, int>> DtwPath(const Matrix& costs) {
  const auto copy = [&](int row, Band /*band*/, float* out) {
    std::copy_n(costs.Row(row), costs.cols(), out);
  };
  return BestPathOf({costs.rows(), costs.cols(), copy, 1}, {/*band=*/1});
}

}  // namespace meant
