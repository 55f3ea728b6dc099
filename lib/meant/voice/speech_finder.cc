#include "meant/voice/speech_finder.h"

#include <algorithm>

#include "meant/audio/flaws.h"
#include "meant/base/quantile.h"
#include "meant/voice/marks.h"

namespace meant {
namespace {

constexpr float kAsLoudDb = 12;

std::size_t SampleAt(int frame, const Traits& traits, const Audio& audio) {
  if (frame >= traits.frames()) return audio.samples.size();
  return static_cast<std::size_t>(frame) * audio.sample_rate / FrontEnd::kFramesPerSecond;
}

/// Silences each gap between the speaker's words that holds another sound, but for the background
/// next to those words.
void MuteOthers(const Marks& marks, const Traits& traits, Audio& audio) {
  constexpr int kShortestGap = 15, kMostMargin = 30, kLeastMargin = 2, kClearance = 4;
  // Anything fainter does less harm than a mistake here would.
  constexpr float kAudibleDb = 28, kDeadDb = 42;
  const float audible = marks.Peak() - kAudibleDb, dead = marks.Peak() - kDeadDb;
  // A steady sound passes for background, even when it is as loud as the speech.
  const float intrusive =
      std::max(marks.Peak() - kAsLoudDb, Quantile(traits.levels, 0.05) + kAudibleDb);
  for (const FrameRun gap :
       RunsOf({0, traits.frames()}, 0, [&](int t) { return marks[t] != kSpeaking; })) {
    FrameRun other{gap.end, gap.begin};
    for (int t = gap.begin; t < gap.end; ++t) {
      if (traits.levels[t] > (marks[t] == kOtherSound ? audible : intrusive))
        other = {std::min(other.begin, t), t + 1};
    }
    if (other.size() <= 0 || gap.size() < kShortestGap) continue;
    const auto margin = [&](int clear) {
      return std::clamp(clear - kClearance, kLeastMargin, kMostMargin);
    };
    int begin = gap.begin == 0 ? 0 : gap.begin + margin(other.begin - gap.begin);
    int end = gap.end == traits.frames() ? gap.end : gap.end - margin(gap.end - other.end);
    // Dead air beside the other sound is no background that the recognisers have met.
    while (begin > 0 && traits.levels[begin - 1] < dead) --begin;
    while (end < traits.frames() && traits.levels[end] < dead) ++end;
    float* samples = audio.samples.data();
    std::fill(samples + SampleAt(begin, traits, audio), samples + SampleAt(end, traits, audio),
              0.0F);
  }
}

/// As in music, a moment of which may pass for speech.
bool IsMostlyOther(const Marks& marks, const Traits& traits) {
  constexpr int kLeastFrames = 150;
  const float as_loud = marks.Peak() - kAsLoudDb;
  int lead = 0;
  for (int t = 0; t < traits.frames(); ++t)
    lead += marks[t] == kSpeaking                                   ? -1
            : marks[t] == kOtherSound && traits.levels[t] > as_loud ? 1
                                                                    : 0;
  return lead > kLeastFrames;
}

}  // namespace

FoundSpeech SpeechFinder::Find(Piece piece, double pause_seconds, float last_level_db) const {
  // A new microphone can make the speaker both fainter and unlike themselves, so this asks much.
  constexpr float kFurtherOffDb = 13, kUnlike = -1, kLike = 1;
  Audio& audio = piece.audio;
  const Traits traits(audio);
  Marks marks(traits, detector_, detector_.Classify(traits), voice_->lenience);
  const auto resemblance = [&](FrameRun run) {
    return detector_.Resemblance(traits, run.begin, run.end);
  };
  const bool is_blip = std::isinf(marks.Peak());
  if (is_blip) marks.ReclaimBlips();
  if (std::isinf(marks.Peak())) return {};
  const float usual_db = std::isinf(last_level_db) ? voice_->level_db : last_level_db;
  if (marks.Peak() < usual_db - kFurtherOffDb && resemblance({0, traits.frames()}) < kUnlike)
    return {{}, -HUGE_VALF, true};

  const bool is_in_music = IsMostlyOther(marks, traits);
  marks.DisownDistantVoices();
  marks.DisownFalseStarts();
  const bool is_overloaded = IsOverloaded(audio.samples),
             knows_speaker = !voice_->detector.own_means.empty();
  MuteOthers(marks, traits, audio);

  FoundSpeech found{{}, is_blip || is_in_music ? last_level_db : marks.Peak()};
  const std::vector<FrameRun> runs =
      marks.Runs(kSpeaking, static_cast<int>(pause_seconds * FrontEnd::kFramesPerSecond));
  std::size_t begin = 0;
  for (int n = 0; n < Size(runs); ++n) {
    const int cut = n + 1 < Size(runs) ? (runs[n].end + runs[n + 1].begin) / 2 : traits.frames();
    const std::size_t end = SampleAt(cut, traits, audio);
    const float* samples = audio.samples.data();
    Speech speech = Trimmed({{{samples + begin, samples + end}, audio.sample_rate},
                             piece.start_seconds + static_cast<double>(begin) / audio.sample_rate});
    begin = end;
    speech.is_overloaded = is_overloaded;
    const bool is_odd =
        knows_speaker && (is_blip || runs.size() > 1) && resemblance(runs[n]) < kLike;
    speech.least_confidence = is_in_music ? 0.85F : is_odd ? 0.5F : 0;
    speech.is_own = knows_speaker && speech.least_confidence == 0;
    if (!speech.audio.samples.empty()) found.stretches.push_back(std::move(speech));
  }
  return found;
}

}  // namespace meant
