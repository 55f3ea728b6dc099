#include "meant/enrol/adapter_trainer.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/audio/biquad.h"
#include "meant/language/written.h"
#include "meant/pretrained/trainer.h"
#include "meant/vad/noises.h"

namespace meant {
namespace {

constexpr double kClipSeconds = 1.5;

/// A cough, a knock, a moment of music or the like, in a quiet room.
std::vector<float> NoiseClip(int seed) {
  constexpr int kSamples = static_cast<int>(kClipSeconds * Pretrained::kSampleRate);
  Random random(seed);
  // Noises are made in the telephone band. Played faster, they reach as high as speech does.
  const int rate = 4000 * (2 + random.Below(3));
  std::vector<float> clip(kSamples);
  MixIn(SteadyNoise(kSamples, random), 0, kFullScale * AmplitudeOf(random.Uniform(-65, -45)), clip);
  MixIn(Resample({BriefNoise(random), rate}, Pretrained::kSampleRate).samples, kSamples / 5,
        kFullScale * AmplitudeOf(random.Uniform(-35, -15)), clip);
  return clip;
}

}  // namespace

Reporter& SharedProgress::Next(double share) {
  done_ += std::exchange(current_, share);
  return *this;
}

void SharedProgress::Progress(const std::string& /*task*/, int done, int total) {
  constexpr int kWhole = 100;
  reporter_.Progress(
      task_, static_cast<int>(std::lround(kWhole * (done_ + current_ * done / total))), kWhole);
}

AdapterTrainer::AdapterTrainer(const PretrainedModels& models, const std::vector<Segment>& segments,
                               const Profile& profile, const AdapterOptions& options)
    : models_(models),
      segments_(segments),
      profile_(profile),
      rate_(options.rate),
      states_(options.states_path),
      clips_(models.size()) {}

/// AdamW takes steps of one size however little there is to learn, and then they only do harm. So
/// the rate falls where the model does about as well as on typical speech.
LoraOptions AdapterTrainer::OptionsFor(int model) const {
  constexpr double kAtypicalPercent = 10;
  // As if of one more, so that the rate is never nothing.
  ErrorCounts counts{/*correct=*/0, /*substitutions=*/1};
  for (const Segment& each : segments_) counts += each.ErrorsOf(model, profile_.lexicon);
  LoraOptions options = models_[model]->default_lora_options();
  options.rate =
      rate_.value_or(options.rate * static_cast<float>(std::pow(
                                        std::min(1.0, counts.Percent() / kAtypicalPercent), 2)));
  return options;
}

TrainedLora AdapterTrainer::Train(int model, const Lora& start, const std::vector<int>& chosen,
                                  const LoraOptions& options, Reporter& reporter) {
  const int first_clip = std::exchange(clips_[model], clips_[model] + 2 * Size(chosen));
  const auto takes = MapEach(chosen, [&](int n) { return segments_[n].take->checksum; });
  TrainingSet examples{{},
                       [&](int n) {
                         return n < Size(chosen) ? segments_[chosen[n]].ReadAudio().samples
                                                 : NoiseClip(first_clip + n);
                       },
                       profile_.pretrained[model].source.hash + ' ' + std::to_string(first_clip)};
  for (const std::uint32_t take : takes) examples.identity += ' ' + std::to_string(take);
  for (const int n : chosen)
    examples.list.push_back({TextToTeach(model, segments_[n]), segments_[n].seconds});
  // A few, lest it learn that whatever it hears is this speaker's words.
  constexpr int kSegmentsPerClip = 10;
  examples.list.resize(Size(chosen) + Size(chosen) / kSegmentsPerClip, {"", kClipSeconds});
  return {TrainLora(*models_[model]->With(start), examples, options, reporter, states_), takes};
}

/// Written as the model wrote it, if it heard the very words. So the adapter is not taught how the
/// transcripts were typed.
std::string AdapterTrainer::TextToTeach(int model, const Segment& segment) const {
  const std::vector<Hypothesis>& heard = segment.heard[model];
  return !heard.empty() && segment.ErrorsOf(model, profile_.lexicon).errors() == 0
             ? AsSentence(heard[0].written, profile_.locale())
             : WrittenSentence(segment.words, profile_.locale());
}

}  // namespace meant
