#include "meant/enrol/enroll_pretrained.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

#include "meant/audio/biquad.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/pretrained/whisper/log_mel.h"
#include "meant/vad/noises.h"

namespace meant {
namespace {

constexpr double kClipSeconds = 1.5;

/// A cough, a knock, a moment of music or the like, in a quiet room.
std::vector<float> NoiseClip(int seed) {
  constexpr int kSamples = static_cast<int>(kClipSeconds * LogMel::kSampleRate);
  Random random(seed);
  // Noises are made in the telephone band. Played faster, they reach as high as speech does.
  const int rate = 4000 * (2 + random.Below(3));
  std::vector<float> clip(kSamples);
  MixIn(SteadyNoise(kSamples, random), 0, kFullScale * AmplitudeOf(random.Uniform(-65, -45)), clip);
  MixIn(Resample({BriefNoise(random), rate}, LogMel::kSampleRate).samples, kSamples / 5,
        kFullScale * AmplitudeOf(random.Uniform(-35, -15)), clip);
  return clip;
}

std::string WhatWasHeard(const Segment& segment) {
  return segment.heard.empty() ? "" : segment.heard[0].written;
}

/// Of Whisper as it comes.
ErrorCounts ErrorsIn(const Segment& segment) {
  return CountErrors(CleanWords(segment.words, {}),
                     CleanWords(SplitWords(WhatWasHeard(segment)), {}));
}

/// Written as Whisper wrote it, if it heard the very words. So the adapter is not taught how the
/// transcripts were typed.
std::string TextToTeach(const Segment& segment) {
  return ErrorsIn(segment).errors() == 0 ? AsSentence(WhatWasHeard(segment))
                                         : WrittenSentence(segment.words);
}

/// AdamW takes steps of one size however little there is to learn, and then they only do harm. So
/// the rate falls where Whisper does about as well as on typical speech.
float ShareOfRate(const std::vector<Segment>& segments) {
  constexpr double kAtypicalPercent = 10;
  // As if of one more, so that the rate is never nothing.
  ErrorCounts counts{/*correct=*/0, /*substitutions=*/1};
  for (const Segment& each : segments) counts += ErrorsIn(each);
  return static_cast<float>(std::pow(std::min(1.0, counts.Percent() / kAtypicalPercent), 2));
}

/// Makes one task of several trainings, so that the time left is that of all.
class LoraTrainer final : public Reporter {
 public:
  LoraTrainer(double passes, Reporter& reporter) : passes_(passes), reporter_(reporter) {}

  /// `share` is that of all the excerpts.
  Lora Learn(const Whisper& start, const std::vector<Segment>& segments, double share,
             const LoraOptions& options) {
    const int first_clip = std::exchange(clips_, clips_ + 2 * Size(segments));
    TrainingSet examples{{}, [&](int example) {
                           return example < Size(segments) ? segments[example].Samples()
                                                           : NoiseClip(first_clip + example);
                         }};
    for (const Segment& each : segments)
      examples.list.push_back({TextToTeach(each), each.seconds()});
    // A few, lest it learn that whatever it hears is this speaker's words.
    constexpr int kSegmentsPerClip = 10;
    examples.list.resize(Size(segments) + Size(segments) / kSegmentsPerClip, {"", kClipSeconds});
    done_ += std::exchange(current_, share * options.passes / passes_);
    return TrainLora(start, examples, options, *this);
  }

  void Progress(const std::string& task, int done, int total) override {
    constexpr int kWhole = 100;
    reporter_.Progress(
        task, static_cast<int>(std::lround(kWhole * (done_ + current_ * done / total))), kWhole);
  }

 private:
  double passes_;
  Reporter& reporter_;
  int clips_ = 0;
  double done_ = 0;
  double current_ = 0;
};

/// Each take goes to the half that has less so far, unless its text is in the other already.
std::array<std::vector<Segment>, 2> Halves(const std::vector<Segment>& segments,
                                           bool words_come_again) {
  std::array<std::vector<Segment>, 2> halves;
  std::array<double, 2> seconds{};
  std::map<Sentence, int> half_of_text;
  const Take* last = nullptr;
  int half = 0;
  for (const Segment& each : segments) {
    if (std::exchange(last, each.take) != each.take) {
      const auto [text, is_new] =
          half_of_text.try_emplace(CleanWords(last->recording.words, {}), ArgMin(seconds));
      if (words_come_again && !is_new) text->second = 1 - text->second;
      half = text->second;
    }
    halves[half].push_back(each);
    seconds[half] += each.seconds();
  }
  return halves;
}

}  // namespace

void TeachWhisper(const Whisper& whisper, const Segments& segments,
                  const std::vector<std::uint32_t>& earlier, bool words_come_again,
                  LoraOptions options, WhisperSystem& system, Reporter& reporter) {
  options.rate *= ShareOfRate(segments.list);
  std::vector<Segment> added;
  std::copy_if(segments.list.begin(), segments.list.end(), std::back_inserter(added),
               [&](const Segment& each) {
                 return std::count(earlier.begin(), earlier.end(), each.take->checksum) == 0;
               });
  const bool has_adapter = !system.adapter.layers.empty();
  if (has_adapter && added.empty()) return;
  if (has_adapter && (system.is_imported || !segments.lost.empty())) {
    reporter.Note("Whisper goes on from the stored adapter, with the new recordings");
    system.adapter = LoraTrainer(options.passes, reporter)
                         .Learn(whisper.With(system.adapter), added, 1, options);
    return;
  }
  if (segments.list.empty()) throw InputError("Whisper has no recording to learn from");

  LoraOptions last = options;
  last.passes = std::max(1, options.passes * 2 / 3);
  last.rate = options.rate * 2 / 3;
  const auto halves = Halves(segments.list, words_come_again);
  const bool has_halves = !halves[1].empty();
  LoraTrainer course(last.passes + (has_halves ? options.passes : 0), reporter);
  system.halves.clear();
  Lora blend;
  if (has_halves) {
    for (const std::vector<Segment>& half : halves) {
      system.halves.push_back({course.Learn(whisper, half, 0.5, options),
                               MapEach(half, [](auto& each) { return each.take->checksum; })});
    }
    blend = system.halves[0].adapter;
    blend.Blend(system.halves[1].adapter);
  }
  system.adapter = course.Learn(whisper.With(blend), segments.list, 1, last);
}

}  // namespace meant
