#include "meant/vad/vad.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "meant/audio/flaws.h"
#include "meant/base/quantile.h"
#include "meant/vad/frame_labels.h"

namespace meant {
namespace {

constexpr float kAsLoudDb = 12;

std::size_t SampleAt(int frame, const VadFeatures& features, const Audio& audio) {
  if (frame >= features.frames()) return audio.samples.size();
  return static_cast<std::size_t>(frame) * audio.sample_rate / FrontEnd::kFramesPerSecond;
}

/// In each gap between the speaker's words that holds another sound, all but the background next to
/// those words.
std::vector<FrameRun> OtherSounds(const FrameLabels& labels, const VadFeatures& features) {
  constexpr int kShortestGap = 15, kMostMargin = 30, kLeastMargin = 2, kClearance = 4;
  // Anything fainter does less harm than a mistake here would.
  constexpr float kAudibleDb = 28, kDeadDb = 42;
  const float audible = labels.Peak() - kAudibleDb, dead = labels.Peak() - kDeadDb;
  // A steady sound passes for background, even when it is as loud as the speech.
  const float intrusive =
      std::max(labels.Peak() - kAsLoudDb, Quantile(features.levels, 0.05) + kAudibleDb);
  std::vector<FrameRun> sounds;
  for (const FrameRun gap :
       RunsOf({0, features.frames()}, 0, [&](int t) { return labels[t] != kSpeaking; })) {
    FrameRun other{gap.end, gap.begin};
    for (int t = gap.begin; t < gap.end; ++t) {
      if (features.levels[t] > (labels[t] == kOtherSound ? audible : intrusive))
        other = {std::min(other.begin, t), t + 1};
    }
    if (other.size() <= 0 || gap.size() < kShortestGap) continue;
    const auto margin = [&](int clear) {
      return std::clamp(clear - kClearance, kLeastMargin, kMostMargin);
    };
    int begin = gap.begin == 0 ? 0 : gap.begin + margin(other.begin - gap.begin);
    int end = gap.end == features.frames() ? gap.end : gap.end - margin(gap.end - other.end);
    // Dead air beside the other sound is no background that the recognisers have met.
    while (begin > 0 && features.levels[begin - 1] < dead) --begin;
    while (end < features.frames() && features.levels[end] < dead) ++end;
    sounds.push_back({begin, end});
  }
  return sounds;
}

/// Some frames of a piece, with the `muted` ones silenced.
Speech Cut(const Piece& piece, const VadFeatures& features, FrameRun frames,
           const std::vector<FrameRun>& muted, bool is_overloaded) {
  const Audio& audio = piece.audio;
  const auto at = [&](int frame) {
    return SampleAt(std::clamp(frame, frames.begin, frames.end), features, audio);
  };
  const std::size_t first = at(frames.begin);
  std::vector<float> samples(audio.samples.data() + first, audio.samples.data() + at(frames.end));
  for (const FrameRun run : muted)
    std::fill(samples.data() + at(run.begin) - first, samples.data() + at(run.end) - first, 0.0F);
  Speech speech = Trimmed({{std::move(samples), audio.sample_rate},
                           piece.start_seconds + static_cast<double>(first) / audio.sample_rate});
  speech.is_overloaded = is_overloaded;
  const auto seconds_at = [&](int frame) {
    return piece.start_seconds + static_cast<double>(at(frame)) / audio.sample_rate;
  };
  for (const FrameRun run : muted)
    speech.muted.push_back({seconds_at(run.begin), seconds_at(run.end)});
  return speech;
}

/// Whether a sound that is no speech to the network is worth a recogniser's time. A tick is not,
/// nor what is far fainter than the speaker was a moment ago. Whisper would hear "Thank you" in
/// them.
bool MayBeWord(const std::vector<float>& levels, float last_level_db) {
  constexpr int kShortestFrames = 9;
  constexpr float kBodyDb = 20, kFarFainterDb = 28;
  if (levels.empty()) return false;
  const float peak = levels[ArgMax(levels)];
  const float body = std::max(peak - kBodyDb, (peak + Quantile(levels, 0.1)) / 2);
  const std::vector<FrameRun> runs =
      RunsOf({0, Size(levels)}, 0, [&](int t) { return levels[t] > body; });
  return peak > last_level_db - kFarFainterDb &&
         !Every(runs, [&](FrameRun run) { return run.size() < kShortestFrames; });
}

bool Overlap(FrameRun a, FrameRun b) { return a.begin < b.end && b.begin < a.end; }

}  // namespace

FoundSpeech Vad::Find(const Piece& piece, double pause_seconds, float last_level_db,
                      bool in_company) const {
  // A new microphone can make the speaker both fainter and unlike themselves, so this asks much.
  constexpr float kFurtherOffDb = 13, kUnlike = -1;
  const VadFeatures features(piece.audio);
  const FrameRun all{0, features.frames()};
  FrameLabels labels(features, detector_, detector_.Classify(features), voice_->lenience);
  FoundSpeech found{{}, labels.Peak()};
  if (std::isinf(labels.Peak())) {
    if (!HasSpeech(piece.audio) || !MayBeWord(features.levels, last_level_db)) return found;
    Speech sound = Cut(piece, features, all, {}, IsOverloaded(piece.audio.samples));
    sound.is_unlike_speaker = detector_.Resemblance(features, all.begin, all.end) < kUnlike;
    found.stretches.emplace_back().unmuted = std::make_shared<Speech>(std::move(sound));
    return found;
  }
  const float typical_db = std::isinf(last_level_db) ? voice_->level_db : last_level_db;
  if (labels.Peak() < typical_db - kFurtherOffDb &&
      detector_.Resemblance(features, all.begin, all.end) < kUnlike)
    return {{}, -HUGE_VALF, true};

  std::vector<FrameRun> unmeant;
  if (in_company && voice_->speaker) {
    unmeant = labels.RejectOtherTurns([&](FrameRun run) {
      return voice_->speaker->Identify(Cut(piece, features, run, {}, false).audio);
    });
    found.has_other_turn = !unmeant.empty();
  }
  for (const FrameRun voice : labels.RejectDistantVoices()) unmeant.push_back(voice);
  for (const FrameRun start : labels.RejectFalseStarts()) unmeant.push_back(start);
  const std::vector<FrameRun> others = OtherSounds(labels, features);
  // The recogniser would find words in another voice, or in a false start, so it is not asked.
  std::vector<FrameRun> voices;
  std::copy_if(others.begin(), others.end(), std::back_inserter(voices), [&](FrameRun sound) {
    return !Every(unmeant, [&](FrameRun voice) { return !Overlap(sound, voice); });
  });

  const bool is_overloaded = IsOverloaded(piece.audio.samples);
  const std::vector<FrameRun> runs =
      labels.Runs(kSpeaking, static_cast<int>(pause_seconds * FrontEnd::kFramesPerSecond));
  for (int n = 0, begin = 0; n < Size(runs); ++n) {
    const int end = n + 1 < Size(runs) ? (runs[n].end + runs[n + 1].begin) / 2 : all.end;
    const FrameRun frames{std::exchange(begin, end), end};
    Speech speech = Cut(piece, features, frames, others, is_overloaded);
    speech.is_own = !voice_->detector.own_means.empty();
    const auto inside = [&](const std::vector<FrameRun>& sounds) {
      return std::count_if(sounds.begin(), sounds.end(),
                           [&](FrameRun sound) { return Overlap(sound, frames); });
    };
    if (inside(others) > inside(voices)) {
      Speech unmuted = Cut(piece, features, frames, voices, is_overloaded);
      unmuted.is_own = speech.is_own;
      speech.unmuted = std::make_shared<Speech>(std::move(unmuted));
    }
    if (!speech.empty()) found.stretches.push_back(std::move(speech));
  }
  return found;
}

}  // namespace meant
