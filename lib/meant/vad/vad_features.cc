#include "meant/vad/vad_features.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "meant/base/multiply.h"
#include "meant/features/mel_bank.h"
#include "meant/features/spectrum.h"

namespace meant {
namespace {

constexpr int kWindowSamples = 320, kFftSize = 512, kBlock = PowerSpectrum::kBlockFrames;
/// The bins in which harmonics stand apart: 125 to 2125 Hz.
constexpr int kFirstFineBin = 8, kFineBins = 128;
/// Periods in samples: 500 down to 60 Hz.
constexpr int kShortestPeriod = 16, kPeriods = 118;

/// What never changes.
struct FeatureTables {
  FeatureTables() : window(kWindowSamples), cosines(VadFeatures::kBands, VadFeatures::kCepstra) {
    for (int i = 0; i < kWindowSamples; ++i)
      window[i] = static_cast<float>(std::pow(std::sin(M_PI * (i + 0.5) / kWindowSamples), 2));
    Matrix by_period(kFineBins, kPeriods);
    for (int bin = 0; bin < kFineBins; ++bin) {
      for (int n = 0; n < kPeriods; ++n) {
        by_period(bin, n) = static_cast<float>(
            std::cos(2 * M_PI * (kFirstFineBin + bin) * (kShortestPeriod + n) / kFftSize) /
            std::sqrt(kFineBins / 2.0));
      }
    }
    combs.Pack(by_period);
    for (int band = 0; band < VadFeatures::kBands; ++band) {
      for (int c = 0; c < VadFeatures::kCepstra; ++c) {
        cosines(band, c) =
            static_cast<float>(std::sqrt(2.0 / VadFeatures::kBands) *
                               std::cos(M_PI * (c + 1) * (band + 0.5) / VadFeatures::kBands));
      }
    }
  }

  std::vector<float> window;
  PowerSpectrum spectrum{kFftSize};
  MelBank bank{VadFeatures::kBands, 100, 3800, VadFeatures::kSampleRate, kFftSize};
  /// For each period, the ripple that its harmonics give.
  PackedMatrix combs;
  Matrix cosines;
};

const FeatureTables& Tables() {
  static const FeatureTables kTables;
  return kTables;
}

/// Writes the windowed frame without its offset, and returns its mean square.
float CutFrame(const std::vector<float>& samples, int frame, float* out) {
  const int first =
      frame * VadFeatures::kFrameSamples - (kWindowSamples - VadFeatures::kFrameSamples) / 2;
  const int begin = std::max(first, 0), end = std::min(first + kWindowSamples, Size(samples));
  const float* in = samples.data();
  const float mean = std::reduce(in + begin, in + end) / static_cast<float>(end - begin);
  const float* window = Tables().window.data();
  std::fill_n(out, kWindowSamples, 0.0F);
  for (int i = begin; i < end; ++i) out[i - first] = (in[i] - mean) * window[i - first];
  constexpr float kWindowPower = 0.375F * kWindowSamples;
  return Dot(out, out, kWindowSamples) / kWindowPower;
}

/// Writes the spectrum's fine ripple at length one, and returns how flat the spectrum is.
float Ripple(const Matrix& power, int frame, float* ripple) {
  constexpr int kReach = 8;
  std::array<float, kFineBins + 2 * kReach + 1> sums{};
  for (int i = 0; i + 1 < Size(sums); ++i)
    sums[i + 1] = sums[i] + std::sqrt(std::sqrt(power(kFirstFineBin - kReach + i, frame)));
  for (int i = 0; i < kFineBins; ++i) {
    ripple[i] = sums[i + kReach + 1] - sums[i + kReach] -
                (sums[i + 2 * kReach + 1] - sums[i]) / (2 * kReach + 1);
  }
  const float length = std::sqrt(Dot(ripple, ripple, kFineBins)) + 1e-12F;
  for (int i = 0; i < kFineBins; ++i) ripple[i] /= length;
  return std::log((sums.back() + 1e-12F) / length / Size(sums) * kReach + 0.1F);
}

/// Voicing and pitch; and how long the same partials last, which gives music away.
void AddFineFeatures(const Matrix& ripples, Matrix& rows) {
  constexpr int kLast = 3, kEarlier = 9;
  constexpr float kTypicalPeriod = 50;
  Matrix fits(ripples.rows(), kPeriods);
  MultiplyAdd(ripples, Tables().combs, fits.data(), kPeriods);
  for (int t = 0; t < rows.rows(); ++t) {
    const int best = ArgMax(fits.RowSpan(t));
    rows(t, VadFeatures::kVoicing) = 5 * (fits(t, best) - 0.45F);
    rows(t, VadFeatures::kPitch) =
        2 * std::log(kTypicalPeriod / static_cast<float>(kShortestPeriod + best));
    for (const auto& [column, lag] :
         {std::pair{VadFeatures::kLikeLast, kLast}, {VadFeatures::kLikeEarlier, kEarlier}})
      rows(t, column) = t < lag ? 0 : 3 * Dot(ripples.Row(t), ripples.Row(t - lag), kFineBins);
  }
}

/// From energies to their logarithms, over a floor 50 dB under the loudest sound nearby.
void MakeRelative(const std::vector<float>& levels, Matrix& rows) {
  constexpr int kReach = 50;
  constexpr float kFloor = 1e-5F, kScale = 0.35F, kMiddle = 2;
  std::vector<float> totals(rows.rows());
  for (int t = 0; t < rows.rows(); ++t)
    totals[t] = std::reduce(rows.Row(t), rows.Row(t) + VadFeatures::kBands) + 1e-12F;
  for (int t = 0; t < rows.rows(); ++t) {
    const int begin = std::max(t - kReach, 0), end = std::min(t + kReach + 1, rows.rows());
    const float loudest = *std::max_element(totals.data() + begin, totals.data() + end);
    for (float& band : Span<float>(rows.Row(t), VadFeatures::kBands))
      band = kScale * std::log(band / loudest + kFloor) + kMiddle;
    const float peak = *std::max_element(levels.data() + begin, levels.data() + end);
    rows(t, VadFeatures::kLevel) = std::max(levels[t] - peak, -50.0F) / 12 + 1.5F;
  }
}

}  // namespace

VadFeatures::VadFeatures(const Audio& audio) {
  const std::vector<float> samples = Resample(audio, kSampleRate).samples;
  rows = Matrix(Size(samples) / kFrameSamples, kColumns);
  Matrix block(kBlock, kFftSize), power(Tables().spectrum.num_bins(), kBlock),
      bands(kBlock, kBands);
  Matrix ripples(frames(), kFineBins);
  for (int first = 0; first < frames(); first += kBlock) {
    const int count = std::min(kBlock, frames() - first);
    for (int i = 0; i < count; ++i)
      levels.push_back(10 * std::log10(CutFrame(samples, first + i, block.Row(i)) + 1e-8F));
    Tables().spectrum.Compute(block, power);
    Tables().bank.Apply(power, bands);
    for (int i = 0; i < count; ++i) {
      std::copy_n(bands.Row(i), kBands, rows.Row(first + i));
      rows(first + i, kFlatness) = 2 * (Ripple(power, i, ripples.Row(first + i)) - 1);
    }
  }
  AddFineFeatures(ripples, rows);
  MakeRelative(levels, rows);
}

bool VadFeatures::IsVoiced(int frame) const { return rows(frame, kVoicing) > -0.5F; }

Matrix VadFeatures::Padded(const Matrix& rows, int before, int after) {
  // The last frame of a click that is followed by nothing.
  static const Matrix kSilent = [] {
    std::vector<float> click(kSampleRate / 10);
    click[1] = kFullScale;
    const Matrix all = VadFeatures({click, kSampleRate}).rows;
    return all.PickRows({all.rows() - 1});
  }();
  return Stacked<float>({kSilent.PickRows(std::vector<int>(before)), rows,
                         kSilent.PickRows(std::vector<int>(after))});
}

Matrix VadFeatures::Cepstra(int begin, int end) const {
  return Multiply(StridedView(rows).Rows(begin, end - begin).Columns(0, kBands), Tables().cosines);
}

}  // namespace meant
