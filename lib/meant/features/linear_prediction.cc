#include "meant/features/linear_prediction.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include "meant/base/multiply.h"

namespace meant {
namespace {

/// Levinson and Durbin's recursion. Sample n is predicted as the sum of result[k] · x[n - k], for
/// k from 1. It stops at the order where nothing is left to predict, so the model is stable.
std::vector<double> Predictor(const float* autocorrelation, int order) {
  std::vector<double> predictor(order + 1), previous;
  double error = autocorrelation[0];
  for (int m = 1; m <= order && error > 0; ++m) {
    double unexplained = autocorrelation[m];
    for (int k = 1; k < m; ++k) unexplained -= predictor[k] * autocorrelation[m - k];
    const double reflection = unexplained / error;
    if (!(std::abs(reflection) < 1)) break;
    previous = predictor;
    for (int k = 1; k < m; ++k) predictor[k] -= reflection * previous[m - k];
    predictor[m] = reflection;
    error *= 1 - reflection * reflection;
  }
  return predictor;
}

/// From rows of a frame's energy and then its autocorrelation.
Matrix AllPoleCepstra(const Matrix& rows, const MfccOptions& options) {
  const int order = options.num_cepstra - 1;
  std::vector<double> lifts(order + 1), cepstrum(order + 1);
  for (int n = 1; n <= order; ++n) lifts[n] = Lift(n, options.lifter);
  Matrix cepstra(rows.rows(), order + 1);
  for (int t = 0; t < rows.rows(); ++t) {
    cepstra(t, 0) = std::log(rows(t, 0));
    const std::vector<double> predictor = Predictor(rows.Row(t) + 1, order);
    for (int n = 1; n <= order; ++n) {
      double sum = 0;
      for (int k = 1; k < n; ++k) sum += k * cepstrum[k] * predictor[n - k];
      cepstrum[n] = predictor[n] + sum / n;
      cepstra(t, n) = static_cast<float>(lifts[n] * cepstrum[n]);
    }
  }
  return cepstra;
}

/// The ear's sensitivity at about 40 dB.
double EqualLoudness(double hz) {
  const double square = hz * hz, low = square / (square + 1.6e5);
  return low * low * (square + 1.44e6) / (square + 9.61e6);
}

/// From a row of the energy and the filters' loudnesses to one of the energy and the lags: an
/// inverse cosine transform, in which the outer filters also stand for 0 Hz and half the rate.
Matrix LoudnessToAutocorrelation(const MelBank& bank, int lags) {
  const int filters = bank.size();
  Matrix transform(1 + filters, 1 + lags);
  transform(0, 0) = 1;
  for (int lag = 0; lag < lags; ++lag) {
    for (int point = 0; point <= filters + 1; ++point) {
      const int filter = std::clamp(point, 1, filters);
      const double weight = (filter == point ? 1 : 0.5) / (filters + 1);
      transform(filter, 1 + lag) +=
          static_cast<float>(weight * std::cbrt(EqualLoudness(bank.centre_hz(filter - 1))) *
                             std::cos(M_PI * lag * point / (filters + 1)));
    }
  }
  return transform;
}

}  // namespace

Matrix PlpCepstra(const Mfcc& mel, Span<const float> samples) {
  const MfccOptions& options = mel.options();
  Matrix levels = mel.Energies(samples);
  if (levels.empty()) return {0, options.num_cepstra};
  for (int t = 0; t < levels.rows(); ++t) {
    for (int i = 1; i < levels.cols(); ++i) levels(t, i) = std::cbrt(levels(t, i));
  }
  return AllPoleCepstra(
      Multiply(levels, LoudnessToAutocorrelation(mel.bank(), options.num_cepstra)), options);
}

Matrix LpcCepstra(const Mfcc& mel, Span<const float> samples) {
  const MfccOptions& options = mel.options();
  const Framer& framer = mel.framer();
  const int lags = std::min(options.num_cepstra, framer.length());
  Matrix rows(framer.NumFrames(samples.size()), 1 + options.num_cepstra);
  std::vector<float> frame(framer.length());
  for (int t = 0; t < rows.rows(); ++t) {
    rows(t, 0) = framer.Extract(samples, t, frame.data());
    for (int lag = 0; lag < lags; ++lag) {
      rows(t, 1 + lag) = Dot(frame.data(), frame.data() + lag, framer.length() - lag);
    }
  }
  // Pre-emphasised white noise has two lags, which the two ends of its spectrum give away.
  const std::vector<float> spectrum = framer.WhiteNoiseSpectrum();
  std::vector<float> noise{1, (spectrum.front() + spectrum.back()) / 2,
                           (spectrum.front() - spectrum.back()) / 4};
  noise.resize(rows.cols());
  if (!AddNoiseFloor(options.dynamic_range_db, noise, rows)) {
    for (int t = 0; t < rows.rows(); ++t) {
      rows(t, 0) = std::max(rows(t, 0), std::numeric_limits<float>::epsilon());
    }
  }
  return AllPoleCepstra(rows, options);
}

}  // namespace meant
