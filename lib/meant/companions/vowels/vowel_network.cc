#include "meant/companions/vowels/vowel_network.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "meant/base/archive.h"
#include "meant/base/error.h"
#include "meant/hmm/acoustic/tdnn_scorer.h"
#include "meant/hmm/adapt/tdnn_learning.h"

namespace meant {
namespace {

constexpr const char* kKind = "vowel network";
constexpr int kWindowFrames = 6;
constexpr int kHiddenUnits = 100;

Matrix ScalesWithoutEnergy(const std::vector<SoundTake>& takes, const std::vector<float>& mean) {
  Matrix projection(Size(mean) - 1, Size(mean));
  for (int i = 1; i < Size(mean); ++i) {
    double squares = 1;
    double frames = 1;
    for (const SoundTake& take : takes) {
      for (int t = 0; t < take.cepstra.rows(); ++t, ++frames) {
        squares += std::pow(take.cepstra(t, i) - mean[i], 2);
      }
    }
    projection(i - 1, i) = static_cast<float>(std::sqrt(frames / squares));
  }
  return projection;
}

}  // namespace

std::vector<float> VowelNetwork::Costs(const Matrix& cepstra) const {
  TdnnScorer scorer(PackedTdnn(network), front_end.Features(cepstra, mean));
  FrameCosts frame_costs(scorer);
  std::vector<float> costs(sounds.size());
  for (int sound = 0; sound < Size(costs); ++sound) {
    for (int t = 0; t < scorer.num_frames(); ++t) costs[sound] += frame_costs(t, sound);
  }
  return costs;
}

const std::string& VowelNetwork::Classify(const Matrix& cepstra) const {
  return sounds[ArgMin(Costs(cepstra))];
}

std::string VowelNetwork::Bytes() const {
  ArchiveWriter archive(kKind, kFormatVersion);
  front_end.Write(archive.Section("front end"));
  archive.Section("mean").Array(mean);
  archive.Section("sounds").Strings(sounds);
  network.Write(archive.Section("network"));
  return archive.Bytes();
}

VowelNetwork VowelNetwork::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, kKind, kFormatVersion);
  BinaryReader front = archive.Section("front end"), in = archive.Section("network");
  VowelNetwork vowels{FrontEnd::Read(front),
                      archive.Section("mean").Array<float>(),
                      archive.Section("sounds").Strings(),
                      {}};
  const std::vector<std::string>& names = vowels.sounds;
  in.Require(Size(names) >= 2 && std::set(names.begin(), names.end()).size() == names.size(),
             "it has no proper list of sounds");
  in.Require(Size(vowels.mean) == vowels.front_end.num_cepstra(),
             "the mean does not fit the cepstra");
  vowels.network = Tdnn::Read(in, vowels.front_end.dimension(), Size(names));
  return vowels;
}

VowelNetwork TrainVowelNetwork(const std::vector<SoundTake>& takes, const FrontEnd& front_end,
                               Reporter& reporter) {
  SpeechMean speech;
  for (const SoundTake& take : takes) speech.Add(take.cepstra);
  VowelNetwork vowels{front_end, speech.Mean(), SoundsOf(takes), {}};
  const std::vector<std::string>& sounds = vowels.sounds;
  if (Size(sounds) < 2) throw InputError("there must be takes of at least two sounds");
  vowels.front_end.projection = ScalesWithoutEnergy(takes, vowels.mean);
  vowels.network =
      Tdnn::Untrained(vowels.front_end.dimension(), {kWindowFrames}, kHiddenUnits, Size(sounds));

  std::vector<AlignedCepstra> examples;
  std::vector<double> frames_of_sounds(sounds.size());
  for (const SoundTake& take : takes) {
    const auto sound =
        static_cast<int>(std::find(sounds.begin(), sounds.end(), take.sound) - sounds.begin());
    examples.push_back({take.cepstra, std::vector(take.cepstra.rows(), sound), {}});
    SubtractMean(vowels.mean, examples.back().cepstra);
    frames_of_sounds[sound] += take.cepstra.rows();
  }
  LearningOptions learning;
  learning.frames = std::clamp(1500.0 * Size(takes), 3e5, 2e7);
  learning.learning_rate = 5e-3F;
  // A take is mostly shorter than a stretch, so each is drawn equally often and shown whole.
  const auto draw = [&](Random& random) { return examples[random.Below(Size(examples))]; };
  Learn(vowels.network, vowels.front_end, draw, frames_of_sounds, learning, reporter);
  return vowels;
}

}  // namespace meant
