#include "meant/enrol/enroll_pretrained.h"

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

/// Makes one task of several trainings, so that the time left is that of all.
class SharedProgress final : public Reporter {
 public:
  explicit SharedProgress(Reporter& reporter) : reporter_(reporter) {}

  /// The next training is this share of the whole.
  Reporter& Next(double share) {
    done_ += std::exchange(current_, share);
    return *this;
  }
  void Progress(const std::string& task, int done, int total) override {
    constexpr int kWhole = 100;
    reporter_.Progress(
        task, static_cast<int>(std::lround(kWhole * (done_ + current_ * done / total))), kWhole);
  }

 private:
  Reporter& reporter_;
  double done_ = 0;
  double current_ = 0;
};

/// The trainings of one model.
class Trainer {
 public:
  Trainer(int model, const std::vector<Segment>& segments, const Lexicon& spelling)
      : model_(model), segments_(segments), spelling_(spelling) {}

  /// AdamW takes steps of one size however little there is to learn, and then they only do harm. So
  /// the rate falls where the model does about as well as on typical speech.
  float ShareOfRate() const {
    constexpr double kAtypicalPercent = 10;
    // As if of one more, so that the rate is never nothing.
    ErrorCounts counts{/*correct=*/0, /*substitutions=*/1};
    for (const Segment& each : segments_) counts += each.ErrorsOf(model_, spelling_);
    return static_cast<float>(std::pow(std::min(1.0, counts.Percent() / kAtypicalPercent), 2));
  }

  TrainedLora Train(const Pretrained& start, const std::vector<int>& chosen,
                    const LoraOptions& options, Reporter& reporter) {
    const int first_clip = std::exchange(clips_, clips_ + 2 * Size(chosen));
    TrainingSet examples{{}, [&](int n) {
                           return n < Size(chosen) ? segments_[chosen[n]].ReadAudio().samples
                                                   : NoiseClip(first_clip + n);
                         }};
    for (const int n : chosen)
      examples.list.push_back({TextToTeach(segments_[n]), segments_[n].seconds});
    // A few, lest it learn that whatever it hears is this speaker's words.
    constexpr int kSegmentsPerClip = 10;
    examples.list.resize(Size(chosen) + Size(chosen) / kSegmentsPerClip, {"", kClipSeconds});
    return {TrainLora(start, examples, options, reporter),
            MapEach(chosen, [&](int n) { return segments_[n].take->checksum; })};
  }

 private:
  /// Written as the model wrote it, if it heard the very words. So the adapter is not taught how
  /// the transcripts were typed.
  std::string TextToTeach(const Segment& segment) const {
    const std::vector<Hypothesis>& heard = segment.heard[model_];
    return !heard.empty() && segment.ErrorsOf(model_, spelling_).errors() == 0
               ? AsSentence(heard[0].written)
               : WrittenSentence(segment.words);
  }

  int model_;
  const std::vector<Segment>& segments_;
  const Lexicon& spelling_;
  int clips_ = 0;
};

}  // namespace

void TrainAdapters(const PretrainedModels& models, const Segments& segments, const Folds& folds,
                   const Lexicon& spelling, AdaptedModels& adapted, Reporter& reporter) {
  SharedProgress progress(reporter);
  const double share = 1.0 / Size(models);
  const std::vector<int> all = folds.Outside(folds.count());
  for (int n = 0; n < Size(models); ++n) {
    AdaptedModel& own = adapted[n];
    std::vector<std::uint32_t>& learnt = own.adapter.takes;
    // One that was imported just now stands for these takes.
    if (own.is_imported && learnt.empty())
      learnt = MapEach(segments.list, [](const Segment& each) { return each.take->checksum; });
    std::vector<int> added;
    std::copy_if(all.begin(), all.end(), std::back_inserter(added),
                 [&](int i) { return !own.adapter.HasLearnt(segments.list[i].take->checksum); });
    const bool has_adapter = !own.adapter.lora.layers.empty();
    if (has_adapter && added.empty()) continue;
    if (all.empty()) throw InputError(own.source.name() + " has no recording to learn from");

    Trainer trainer(n, segments.list, spelling);
    LoraOptions options = models[n]->default_lora_options();
    options.rate *= trainer.ShareOfRate();
    if (has_adapter && (own.is_imported || !segments.lost.empty())) {
      reporter.Note(own.source.name() +
                    " goes on from the stored adapter, with the new recordings");
      TrainedLora more =
          trainer.Train(*models[n]->With(own.adapter.lora), added, options, progress.Next(share));
      own.adapter.lora = std::move(more.lora);
      learnt.insert(learnt.end(), more.takes.begin(), more.takes.end());
      continue;
    }
    LoraOptions last = options;
    last.passes = std::max(1, options.passes * 2 / 3);
    last.rate = options.rate * 2 / 3;
    const double of_last =
        folds.count() < 2 ? 1 : 1.0 * last.passes / (last.passes + options.passes);
    own.halves.clear();
    Lora blend;
    if (folds.count() == 2) {
      for (const int fold : {1, 0})
        own.halves.push_back(trainer.Train(*models[n], folds.Outside(fold), options,
                                           progress.Next(share * (1 - of_last) / 2)));
      blend = own.halves[0].lora;
      blend.Blend(own.halves[1].lora);
    }
    own.adapter = trainer.Train(*models[n]->With(blend), all, last, progress.Next(share * of_last));
  }
}

}  // namespace meant
