#include "meant/companions/captions/speaker_space.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "meant/base/decompositions.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/companions/captions/self_organising_map.h"

namespace meant {
namespace {

template <typename T>
double Euclidean(const T* a, const T* b, int dim) {
  double sum = 0;
  for (int i = 0; i < dim; ++i) sum += (a[i] - b[i]) * (a[i] - b[i]);
  return std::sqrt(sum);
}

double QuantisationError(const Matrix& points, const Matrix& codebook) {
  const std::vector<int> nearest = NearestRows(points, codebook);
  double sum = 0;
  for (int n = 0; n < points.rows(); ++n)
    sum += Euclidean(points.Row(n), codebook.Row(nearest[n]), points.cols());
  return sum / points.rows();
}

std::string FeatureSettings(const CaptionModel& model) {
  BinaryWriter out;
  model.front_end.Write(out);
  model.context.Write(out);
  return out.bytes();
}

/// Torgerson's classical scaling, which is exact if the distances fit a plane.
DoubleMatrix ClassicalScaling(const DoubleMatrix& distances) {
  const int size = distances.rows();
  std::vector<double> means(size);
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) means[i] += distances(i, j) * distances(i, j) / size;
  }
  const double overall = std::accumulate(means.begin(), means.end(), 0.0) / size;
  DoubleMatrix products(size, size), identity(size, size), points(size, 2);
  for (int i = 0; i < size; ++i) {
    identity(i, i) = 1;
    for (int j = 0; j < size; ++j)
      products(i, j) = (means[i] + means[j] - overall - distances(i, j) * distances(i, j)) / 2;
  }
  const Matrix axes = GeneralisedEigenvectors(products, identity, std::min(size, 2));
  for (int axis = 0; axis < axes.rows(); ++axis) {
    double variance = 0;
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) variance += axes(axis, i) * products(i, j) * axes(axis, j);
    }
    for (int i = 0; i < size; ++i)
      points(i, axis) = axes(axis, i) * std::sqrt(std::max(variance, 0.0));
  }
  return points;
}

/// Coinciding speakers are taken to be this far apart, since Sammon's error divides by distance.
constexpr double kLeastDistance = 1e-6;

double Stress(const DoubleMatrix& distances, const DoubleMatrix& points) {
  double error = 0, total = 0;
  for (int i = 0; i < points.rows(); ++i) {
    for (int j = 0; j < i; ++j) {
      const double wanted = std::max(distances(i, j), kLeastDistance);
      error += std::pow(wanted - Euclidean(points.Row(i), points.Row(j), 2), 2) / wanted;
      total += wanted;
    }
  }
  return total > 0 ? error / total : 0;
}

/// Moves each point in turn to the weighted mean of where the others would have it. Unlike Sammon's
/// own Newton steps this needs no step size, and never raises the stress.
void Majorise(const DoubleMatrix& distances, DoubleMatrix& points) {
  for (int i = 0; i < points.rows(); ++i) {
    double x = 0, y = 0, total = 0;
    for (int j = 0; j < points.rows(); ++j) {
      if (j == i) continue;
      const double wanted = std::max(distances(i, j), kLeastDistance);
      const double now = Euclidean(points.Row(i), points.Row(j), 2);
      const double stretch = now > 0 ? wanted / now : 0;
      x += (points(j, 0) + stretch * (points(i, 0) - points(j, 0))) / wanted;
      y += (points(j, 1) + stretch * (points(i, 1) - points(j, 1))) / wanted;
      total += 1 / wanted;
    }
    points(i, 0) = x / total;
    points(i, 1) = y / total;
  }
}

SammonMap Descend(const DoubleMatrix& distances, DoubleMatrix start) {
  constexpr int kMostSweeps = 1000;
  constexpr double kLeastGain = 1e-7;
  SammonMap map{std::move(start)};
  map.stress = Stress(distances, map.points);
  for (int sweep = 0; sweep < kMostSweeps && map.stress > 0; ++sweep) {
    Majorise(distances, map.points);
    const double before = std::exchange(map.stress, Stress(distances, map.points));
    if (before - map.stress < kLeastGain * before) break;
  }
  return map;
}

/// Lloyd's algorithm from the given centres. Returns the sum of squared distances to them.
double Settle(const DoubleMatrix& points, DoubleMatrix centres, std::vector<int>& clusters) {
  const int dim = points.cols();
  for (double last = HUGE_VAL;;) {
    DoubleMatrix sums(centres.rows(), dim);
    std::vector<int> sizes(centres.rows());
    double spread = 0;
    for (int n = 0; n < points.rows(); ++n) {
      const auto away = [&](int k) { return Euclidean(points.Row(n), centres.Row(k), dim); };
      int& own = clusters[n] = 0;
      for (int k = 1; k < centres.rows(); ++k) own = away(k) < away(own) ? k : own;
      spread += away(own) * away(own);
      ++sizes[own];
      for (int i = 0; i < dim; ++i) sums(own, i) += points(n, i);
    }
    if (!(spread < last)) return spread;
    last = spread;
    for (int k = 0; k < centres.rows(); ++k) {
      for (int i = 0; i < dim && sizes[k] > 0; ++i) centres(k, i) = sums(k, i) / sizes[k];
    }
  }
}

}  // namespace

std::vector<CaptionModel> LoadComparable(const std::vector<std::string>& paths) {
  std::vector<CaptionModel> models;
  for (const std::string& path : paths) {
    const CaptionModel& model = models.emplace_back(LoadStored<CaptionModel>(path));
    if (!(model.phones == models[0].phones))
      throw InputError(path, "its phones are not those of " + paths[0]);
    if (FeatureSettings(model) != FeatureSettings(models[0]))
      throw InputError(path, "its bandwidth or features are not those of " + paths[0]);
  }
  return models;
}

double CodebookDistance(const CaptionModel& a, const CaptionModel& b) {
  std::vector<float> from_a, from_b;
  for (int i = 0; i < Size(a.scales); ++i) {
    const float common = (a.scales[i] + b.scales[i]) / 2;
    from_a.push_back(common / a.scales[i]);
    from_b.push_back(common / b.scales[i]);
  }
  double sum = 0, total = 0;
  for (Phone phone = kFirstSpeechPhone; phone < a.phones.size(); ++phone) {
    if (a.priors[phone] == 0 || b.priors[phone] == 0) continue;
    const Matrix of_a = ScaleColumns(a.Codebook(phone), from_a);
    const Matrix of_b = ScaleColumns(b.Codebook(phone), from_b);
    const double prior = a.priors[phone] + b.priors[phone];
    sum += prior * (QuantisationError(of_a, of_b) + QuantisationError(of_b, of_a));
    total += prior;
  }
  if (total == 0) throw InputError("two of the models were trained on no phone in common");
  return sum / total;
}

DoubleMatrix CodebookDistances(const std::vector<CaptionModel>& models) {
  DoubleMatrix distances(Size(models), Size(models));
  ParallelFor(Size(models), [&](int i) {
    for (int j = 0; j < i; ++j)
      distances(i, j) = distances(j, i) = CodebookDistance(models[i], models[j]);
  });
  return distances;
}

SammonMap MapBySammon(const DoubleMatrix& distances) {
  // Classical scaling is a good start, but the stress has local minima.
  constexpr int kRandomStarts = 10;
  SammonMap best = Descend(distances, ClassicalScaling(distances));
  Random random(1);
  for (int start = 0; start < kRandomStarts; ++start) {
    DoubleMatrix points(distances.rows(), 2);
    for (double& coordinate : Span<double>(points)) coordinate = random.Normal();
    SammonMap other = Descend(distances, std::move(points));
    if (other.stress < best.stress) best = std::move(other);
  }
  return best;
}

std::vector<int> ClusterPoints(const DoubleMatrix& points, int count) {
  constexpr int kStarts = 100;
  Random random(1);
  std::vector<int> order(points.rows()), clusters(points.rows()), best(points.rows());
  std::iota(order.begin(), order.end(), 0);
  double least = HUGE_VAL;
  for (int start = 0; start < kStarts; ++start) {
    random.Shuffle(order);
    const std::vector<int> seeds(order.begin(), order.begin() + std::min(count, points.rows()));
    const double spread = Settle(points, points.PickRows(seeds), clusters);
    if (spread >= least) continue;
    least = spread;
    best = clusters;
  }
  std::map<int, int> numbers;
  for (int& cluster : best) cluster = numbers.emplace(cluster, Size(numbers)).first->second;
  return best;
}

}  // namespace meant
