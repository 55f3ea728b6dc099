#include "meant/features/front_end.h"

#include <algorithm>
#include <utility>

#include "meant/base/multiply.h"
#include "meant/base/span.h"
#include "meant/features/deltas.h"
#include "meant/features/linear_prediction.h"

namespace meant {
namespace {

// A quantile rather than the peak, which one click would set.
constexpr float kLoudQuantile = 0.95F;
constexpr float kQuietQuantile = 0.05F;
// Speech lies within 30 dB of the loud frames, and clear of the quiet ones.
constexpr float kSpeechRange = 6.9F;
constexpr float kShareAboveQuiet = 0.25F;

float EnergyQuantile(const Matrix& cepstra, float quantile) {
  std::vector<float> energies(cepstra.rows());
  for (int t = 0; t < cepstra.rows(); ++t) energies[t] = cepstra(t, 0);
  const auto place =
      energies.begin() + static_cast<int>(quantile * static_cast<float>(cepstra.rows() - 1));
  std::nth_element(energies.begin(), place, energies.end());
  return *place;
}

}  // namespace

void SpeechMean::Add(const Matrix& cepstra) {
  if (cepstra.empty()) return;
  const float loud = EnergyQuantile(cepstra, kLoudQuantile);
  const float quiet = EnergyQuantile(cepstra, kQuietQuantile);
  const float least = std::max(loud - kSpeechRange, quiet + kShareAboveQuiet * (loud - quiet));
  sums_.resize(cepstra.cols());
  for (int t = 0; t < cepstra.rows(); ++t) {
    if (cepstra(t, 0) < least) continue;
    for (int i = 0; i < cepstra.cols(); ++i) sums_[i] += cepstra(t, i);
    ++frames_;
  }
}

SpeechMean& SpeechMean::operator+=(const SpeechMean& other) {
  sums_.resize(std::max(sums_.size(), other.sums_.size()));
  for (int i = 0; i < Size(other.sums_); ++i) sums_[i] += other.sums_[i];
  frames_ += other.frames_;
  return *this;
}

std::vector<float> SpeechMean::Mean() const {
  std::vector<float> mean(sums_.size());
  for (int i = 0; i < Size(mean); ++i) mean[i] = static_cast<float>(sums_[i] / frames_);
  return mean;
}

Analysis AnalysisNamed(std::string_view front_end) {
  return front_end == "plp"   ? Analysis::kPlp
         : front_end == "lpc" ? Analysis::kLpc
                              : Analysis::kMfcc;
}

int FrontEnd::dimension() const {
  return projection.empty() ? 3 * num_cepstra() : projection.rows();
}

int FrontEnd::context() const {
  constexpr int kDeltasContext = 4;
  return projection.empty() ? kDeltasContext : projection.cols() / num_cepstra() / 2;
}

Matrix FrontEnd::RawCepstra(Audio audio) const {
  audio = Resample(std::move(audio), sample_rate());
  if (analysis == Analysis::kPlp) return PlpCepstra(mfcc, audio.samples);
  if (analysis == Analysis::kLpc) return LpcCepstra(mfcc, audio.samples);
  return mfcc.Compute(audio.samples);
}

Matrix FrontEnd::Cepstra(Audio audio) const {
  Matrix cepstra = RawCepstra(std::move(audio));
  if (cepstra.empty()) return cepstra;
  const float loud = EnergyQuantile(cepstra, kLoudQuantile);
  for (int t = 0; t < cepstra.rows(); ++t) cepstra(t, 0) -= loud;
  return cepstra;
}

Matrix FrontEnd::Features(Matrix cepstra, const std::vector<float>& mean) const {
  if (cepstra.empty()) return {0, dimension()};
  SubtractMean(mean, cepstra);
  if (projection.empty()) return AddDeltas(cepstra);
  const Matrix padded = PadEdges(cepstra, context(), context());
  return Multiply({padded.data(), cepstra.rows(), projection.cols(), cepstra.cols()},
                  StridedView(projection).Transposed());
}

void FrontEnd::Write(BinaryWriter& out) const {
  mfcc.Write(out);
  out.Floats(projection);
  if (analysis != Analysis::kMfcc) out.Int(static_cast<int>(analysis));
}

FrontEnd FrontEnd::Read(BinaryReader& in) {
  FrontEnd front_end{Mfcc::Read(in), in.Floats()};
  if (!in.AtEnd()) {
    front_end.analysis = static_cast<Analysis>(in.Int(0, static_cast<int>(Analysis::kLpc)));
  }
  const int cepstra = front_end.num_cepstra();
  in.Require(front_end.projection.empty() || front_end.projection.cols() % (2 * cepstra) == cepstra,
             "the projection does not fit the cepstra");
  return front_end;
}

void SubtractMean(const std::vector<float>& mean, Matrix& frames) {
  for (int t = 0; t < frames.rows(); ++t) {
    for (int i = 0; i < Size(mean); ++i) frames(t, i) -= mean[i];
  }
}

Matrix PadEdges(const Matrix& frames, int before, int after) {
  Matrix padded(before + frames.rows() + after, frames.cols());
  for (int t = 0; t < padded.rows(); ++t) {
    const float* source = frames.Row(std::clamp(t - before, 0, frames.rows() - 1));
    std::copy_n(source, frames.cols(), padded.Row(t));
  }
  return padded;
}

Matrix ApplyAffine(const Matrix& transform, Matrix frames) {
  if (transform.empty()) return frames;
  const int dim = frames.cols();
  const StridedView linear(transform.data(), transform.rows(), dim, dim + 1);
  Matrix result = Multiply(frames, linear.Transposed());
  for (int t = 0; t < result.rows(); ++t) {
    for (int i = 0; i < result.cols(); ++i) result(t, i) += transform(i, dim);
  }
  return result;
}

}  // namespace meant
