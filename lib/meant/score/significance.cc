#include "meant/score/significance.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/random.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr int kBoundaryWords = 2;
constexpr int kResamples = 2000;

/// Appends, for each segment of one utterance, the first system's errors less the second's.
void AddSegments(const ErrorPlaces& first, const ErrorPlaces& second,
                 std::vector<int>& differences) {
  int good_words = kBoundaryWords;
  for (int place = 0; place < Size(first); ++place) {
    if (first[place] + second[place] == 0) {
      good_words += place % 2;
      continue;
    }
    if (good_words >= kBoundaryWords) differences.push_back(0);
    differences.back() += first[place] - second[place];
    good_words = 0;
  }
}

constexpr double kNormal95 = 1.959964;

double Pearson(const std::vector<double>& x, const std::vector<double>& y) {
  const double mean_x = std::accumulate(x.begin(), x.end(), 0.0) / Size(x);
  const double mean_y = std::accumulate(y.begin(), y.end(), 0.0) / Size(y);
  double xx = 0, xy = 0, yy = 0;
  for (int i = 0; i < Size(x); ++i) {
    xx += (x[i] - mean_x) * (x[i] - mean_x);
    xy += (x[i] - mean_x) * (y[i] - mean_y);
    yy += (y[i] - mean_y) * (y[i] - mean_y);
  }
  return std::clamp(xy / std::sqrt(xx * yy), -1.0, 1.0);
}

std::vector<double> Ranks(const std::vector<double>& values) {
  std::vector<double> sorted = values;
  std::sort(sorted.begin(), sorted.end());
  return MapEach(values, [&](double value) {
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
    return 0.5 * static_cast<double>((first - sorted.begin()) + (last - sorted.begin()));
  });
}

bool IsConstant(const std::vector<double>& values) {
  return std::count(values.begin(), values.end(), values.front()) == Size(values);
}

}  // namespace

ErrorPlaces LocateErrors(const std::vector<std::string>& reference,
                         const std::vector<std::string>& hypothesis) {
  ErrorPlaces places{0};
  for (const Edit& edit : AlignWords(reference, hypothesis)) {
    if (edit.is_insertion()) {
      ++places.back();
      continue;
    }
    const bool missed =
        edit.is_deletion() || reference[edit.reference] != hypothesis[edit.hypothesis];
    places.insert(places.end(), {missed ? 1 : 0, 0});
  }
  return places;
}

MatchedPairs TestMatchedPairs(const std::vector<ErrorPlaces>& first,
                              const std::vector<ErrorPlaces>& second) {
  const auto same_length = [](const auto& a, const auto& b) { return a.size() == b.size(); };
  if (!std::equal(first.begin(), first.end(), second.begin(), second.end(), same_length)) {
    throw Error("the matched-pairs test needs the same utterances from both systems");
  }
  std::vector<int> differences;
  for (int i = 0; i < Size(first); ++i) AddSegments(first[i], second[i], differences);
  const int count = Size(differences);
  if (count == 0) return {};

  const double mean = std::accumulate(differences.begin(), differences.end(), 0.0) / count;
  double squares = 0;
  for (const int difference : differences) squares += (difference - mean) * (difference - mean);
  if (squares == 0) return {count, std::nullopt, mean == 0 ? 1 : std::pow(0.5, count - 1)};
  const double z = mean / std::sqrt(squares / (count - 1) / count);
  return {count, z, std::erfc(std::abs(z) / std::sqrt(2.0))};
}

std::optional<Interval> BootstrapPercent(const std::vector<Fraction>& parts) {
  if (parts.size() < 2) return std::nullopt;
  Random random(1);
  std::vector<double> rates;
  for (int resample = 0; resample < kResamples; ++resample) {
    double numerator = 0;
    double denominator = 0;
    for (int draw = 0; draw < Size(parts); ++draw) {
      const Fraction& part = parts[random.Below(Size(parts))];
      numerator += part.numerator;
      denominator += part.denominator;
    }
    if (denominator > 0) rates.push_back(100 * numerator / denominator);
  }
  if (rates.empty()) return std::nullopt;
  std::sort(rates.begin(), rates.end());
  const int tail = Size(rates) / 40;
  return Interval{rates[tail], rates[Size(rates) - 1 - tail]};
}

std::optional<Correlation> Correlate(const std::vector<double>& x, const std::vector<double>& y) {
  if (x.size() < 3 || IsConstant(x) || IsConstant(y)) return std::nullopt;
  Correlation result{Pearson(x, y), std::nullopt, Pearson(Ranks(x), Ranks(y))};
  if (x.size() > 3) {
    const double centre = std::atanh(result.pearson);
    const double margin = kNormal95 / std::sqrt(Size(x) - 3);
    result.pearson_interval = {std::tanh(centre - margin), std::tanh(centre + margin)};
  }
  return result;
}

}  // namespace meant
