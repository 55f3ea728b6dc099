#include "meant/vad/vad_model.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/archive.h"
#include "meant/base/log_add.h"
#include "meant/base/parallel.h"
#include "meant/gmm/mixture.h"
#include "meant/nnet/tdnn_training.h"

namespace meant {
namespace {

constexpr const char* kDetectorKind = "speech detector";

/// The loud, voiced frames: their pitch in place of the first cepstrum, which is mostly the
/// microphone's.
Matrix Voiceprint(const VadFeatures& features, int begin, int end) {
  constexpr float kRangeDb = 18;
  if (begin >= end) return {};
  const float peak =
      *std::max_element(features.levels.data() + begin, features.levels.data() + end);
  Matrix cepstra = features.Cepstra(begin, end);
  std::vector<int> chosen;
  for (int t = begin; t < end; ++t) {
    cepstra(t - begin, 0) = features.rows(t, VadFeatures::kPitch);
    if (features.IsVoiced(t) && features.levels[t] > peak - kRangeDb) chosen.push_back(t - begin);
  }
  return cepstra.PickRows(chosen);
}

Matrix VoiceprintOf(const std::vector<Audio>& speech, int step) {
  return Stacked(ParallelMap(Size(speech) / step, [&](int n) {
    const VadFeatures features(speech[std::size_t{1} * n * step]);
    return Voiceprint(features, 0, features.frames());
  }));
}

/// The edges are padded as they are in use, and nothing is learnt across a join.
void LearnScenes(Tdnn& network, int batches, int scenes_per_batch, float rate,
                 const std::function<Batch(Random&)>& make_scene, Reporter& reporter) {
  const int context = (network.context() + 1) / 2 * 2;
  Batch batch;
  std::uint64_t seed = 0;
  const auto next = [&]() -> const Batch& {
    std::vector<Batch> scenes = ParallelMap(scenes_per_batch, [&](int n) {
      Random random(seed + n);
      return make_scene(random);
    });
    seed += scenes_per_batch;
    batch.pdfs.clear();
    batch.features = Stacked(MapEach(scenes, [&](const Batch& scene) {
      batch.pdfs.insert(batch.pdfs.end(), context, Batch::kNoTarget);
      batch.pdfs.insert(batch.pdfs.end(), scene.pdfs.begin(), scene.pdfs.end());
      batch.pdfs.insert(batch.pdfs.end(), context, Batch::kNoTarget);
      return VadFeatures::Padded(scene.features, context, context);
    }));
    return batch;
  };
  Descend(network, batches, next, std::vector<float>(kNumFrameLabels), {rate}, reporter);
}

}  // namespace

VadModel VadModel::Train(const std::vector<Audio>& speech, int scenes, Reporter& reporter) {
  constexpr int kWidth = 64, kScenesPerBatch = 6, kGaussians = 64, kMostRecordings = 400;
  VadModel detector{
      Tdnn::Untrained(VadFeatures::kColumns, {6, 7, 7, 7, 7, 7}, kWidth, kNumFrameLabels),
      FitMixture(VoiceprintOf(speech, 1 + Size(speech) / kMostRecordings), kGaussians)};
  LearnScenes(
      detector.network, scenes / kScenesPerBatch, kScenesPerBatch, 2e-3F,
      [&](Random& random) { return MakeScene(speech, true, random); }, reporter);
  return detector;
}

VadModel VadModel::Adapted(const std::vector<Audio>& speech) const {
  constexpr int kBatches = 40, kScenesPerBatch = 2;
  VadModel own = *this;
  Reporter silent;
  LearnScenes(
      own.network, kBatches, kScenesPerBatch, 4e-4F,
      [&](Random& random) { return MakeScene(speech, false, random); }, silent);

  const Matrix frames = VoiceprintOf(speech, 1);
  if (!frames.empty()) own.own_means = AdaptedMeans(anyone, frames);
  return own;
}

void VadModel::Write(BinaryWriter& out) const {
  network.Write(out);
  anyone.Write(out);
  out.Flag(!own_means.empty());
  if (!own_means.empty()) out.Floats(own_means);
}

VadModel VadModel::Read(BinaryReader& in) {
  VadModel detector{Tdnn::Read(in, VadFeatures::kColumns, kNumFrameLabels), GmmSet::Read(in)};
  const GmmSet& anyone = detector.anyone;
  in.Require(anyone.num_pdfs() == 1 && anyone.dimension() == VadFeatures::kCepstra,
             "the voices do not fit the detector");
  if (in.Flag()) detector.own_means = in.Floats(anyone.num_gaussians(), anyone.dimension());
  return detector;
}

std::string VadModel::Bytes() const {
  ArchiveWriter out(kDetectorKind, kFormatVersion);
  Write(out.Section("detector"));
  return out.Bytes();
}

VadModel VadModel::FromBytes(std::string_view bytes, const std::string& file) {
  BinaryReader in = ArchiveReader(bytes, file, kDetectorKind, kFormatVersion).Section("detector");
  return Read(in);
}

PackedVadModel::PackedVadModel(const VadModel& detector)
    : network_(detector.network), anyone_(detector.anyone) {
  if (!detector.own_means.empty()) own_.emplace(detector.anyone, detector.own_means);
}

Matrix PackedVadModel::Classify(const VadFeatures& features) const {
  if (features.frames() == 0) return {};
  const Tdnn& network = network_.network();
  const Matrix sums = network_.Forward(
      VadFeatures::Padded(features.rows, network.context(), network.context() + 1));
  Matrix scores(features.frames(), kNumFrameLabels);
  for (int t = 0; t < scores.rows(); ++t) {
    const Span<const float> row = sums.RowSpan(t / Tdnn::kFramesPerStep);
    const auto total =
        static_cast<float>(std::accumulate(row.begin(), row.end(), -HUGE_VAL, LogAdd));
    for (int n = 0; n < kNumFrameLabels; ++n) scores(t, n) = row[n] - total;
  }
  return scores;
}

float PackedVadModel::Resemblance(const VadFeatures& features, int begin, int end) const {
  // Neighbouring frames say much the same, and no length of speech makes a change of microphone
  // or of mood less likely.
  constexpr float kScale = 4, kHalfTrustFrames = 30;
  const Matrix frames = own_ ? Voiceprint(features, begin, end) : Matrix();
  if (frames.empty()) return 0;
  const auto density = [&](const PackedGmms& mixture) {
    Matrix shares;
    const std::vector<float> densities = ShareOut(mixture, frames, shares);
    return std::reduce(densities.begin(), densities.end());
  };
  return kScale * (density(*own_) - density(anyone_)) /
         (static_cast<float>(frames.rows()) + kHalfTrustFrames);
}

}  // namespace meant
