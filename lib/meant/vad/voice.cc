#include "meant/vad/voice.h"

#include <algorithm>

#include "meant/audio/endpoints.h"
#include "meant/base/parallel.h"
#include "meant/base/quantile.h"
#include "meant/vad/frame_labels.h"

namespace meant {
namespace {

struct HeardTake {
  VadFeatures features;
  Matrix scores;

  /// Whether most of what is loud counts as speech. The rest may be a click or a cough.
  bool IsKept(const PackedVadModel& detector, float lenience) const {
    constexpr float kLoudDb = 12;
    const FrameLabels labels(features, detector, scores, lenience);
    const float loud = labels.Peak() - kLoudDb;
    int lead = 0;
    for (int t = 0; t < features.frames(); ++t) {
      if (features.levels[t] > loud) lead += labels[t] == kSpeaking ? 1 : -2;
    }
    return lead > 0;
  }
};

float LenienceFor(const std::vector<HeardTake>& takes, const PackedVadModel& detector) {
  constexpr int kMost = 20, kLenienceStep = 2, kOneIn = 20;
  int lenience = 0;
  const auto is_lost = [&](const HeardTake& take) {
    return !take.IsKept(detector, static_cast<float>(lenience));
  };
  while (lenience < kMost &&
         std::count_if(takes.begin(), takes.end(), is_lost) > Size(takes) / kOneIn)
    lenience += kLenienceStep;
  return static_cast<float>(lenience);
}

float LongestGap(const std::vector<FrameRun>& runs) {
  int longest = 0;
  for (int n = 1; n < Size(runs); ++n) longest = std::max(longest, runs[n].begin - runs[n - 1].end);
  return static_cast<float>(FrameSeconds(longest));
}

/// A little longer than nearly all of them.
float PauseBeyond(const std::vector<float>& pauses) {
  constexpr float kLongestPause = 3, kAllowance = 1.25F;
  return std::clamp(kAllowance * Quantile(pauses, 0.93), Voice::kShortestPause, kLongestPause);
}

}  // namespace

Voice Voice::Learn(const VadModel& general, const std::vector<Audio>& speech,
                   const FrontEnd& front_end) {
  constexpr double kEnoughForChannels = 45, kSentenceSeconds = 2;
  std::vector<Audio> narrow, trimmed;
  double seconds = 0;
  for (const Audio& audio : speech) {
    Audio own = TrimSilences(audio);
    narrow.push_back(Resample(own, VadFeatures::kSampleRate));
    if (seconds > kEnoughForChannels) continue;
    seconds += own.seconds();
    trimmed.push_back(Resample(std::move(own), front_end.sample_rate()));
  }
  Voice voice{general.Adapted(narrow)};
  voice.channels = Channels::Learn(trimmed, front_end);

  const PackedVadModel detector(voice.detector);
  const std::vector<HeardTake> takes = ParallelMap(Size(speech), [&](int n) {
    HeardTake take{VadFeatures(speech[n]), {}};
    take.scores = detector.Classify(take.features);
    return take;
  });
  voice.lenience = LenienceFor(takes, detector);
  std::vector<float> peaks, pauses, live_pauses;
  for (const HeardTake& take : takes) {
    const FrameLabels labels(take.features, detector, take.scores, voice.lenience);
    pauses.push_back(LongestGap(labels.Runs(kSpeaking, 0)));
    peaks.push_back(labels.Peak());
    const std::vector<FrameRun> loud = RunsOf({0, take.features.frames()}, 0, [&](int t) {
      return labels[t] == kSpeaking && take.features.levels[t] > peaks.back() - kFainterDb;
    });
    // Single words say nothing of the pauses in a sentence.
    if (!loud.empty() && FrameSeconds(loud.back().end - loud[0].begin) > kSentenceSeconds)
      live_pauses.push_back(LongestGap(loud));
  }
  voice.level_db = Quantile(peaks, 0.15);
  voice.pause_seconds = PauseBeyond(pauses);
  if (!live_pauses.empty())
    voice.live_pause_seconds = std::max(voice.pause_seconds, PauseBeyond(live_pauses));
  return voice;
}

void Voice::Write(BinaryWriter& out) const {
  detector.Write(out);
  for (const float value : {lenience, level_db, pause_seconds}) out.Float(value);
  channels.Write(out);
}

Voice Voice::Read(BinaryReader in, const FrontEnd& front_end) {
  Voice voice{VadModel::Read(in), in.Float(), in.Float(), in.Float(),
              Channels::Read(in, front_end)};
  in.Require(
      std::abs(voice.lenience) < 100 && voice.pause_seconds >= 0.1F && voice.pause_seconds <= 10,
      "the voice is out of range");
  return voice;
}

}  // namespace meant
