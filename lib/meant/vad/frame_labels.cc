#include "meant/vad/frame_labels.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/features/dtw.h"

namespace meant {
namespace {

/// No frame is taken to be surer than this, in nats.
constexpr float kSurest = 5;

/// Viterbi's search, with a price on every change of mark.
std::vector<FrameLabel> Smoothed(const Matrix& scores, float lenience) {
  constexpr float kChange = 6;
  BasicMatrix<FrameLabel> before(scores.rows(), kNumFrameLabels);
  std::array<float, kNumFrameLabels> totals{};
  for (int t = 0; t < scores.rows(); ++t) {
    const auto leader = static_cast<FrameLabel>(ArgMax(totals));
    const float lead = totals[leader];
    std::array<float, kNumFrameLabels> own{scores(t, kBackground), scores(t, kSpeaking) + lenience,
                                           scores(t, kOtherSound)};
    const float most = own[ArgMax(own)];
    for (const FrameLabel label : {kBackground, kSpeaking, kOtherSound}) {
      before(t, label) = totals[label] >= lead - kChange ? label : leader;
      totals[label] =
          std::max(totals[label] - lead, -kChange) + std::max(own[label] - most, -kSurest);
    }
  }
  std::vector<FrameLabel> labels(scores.rows());
  auto label = static_cast<FrameLabel>(ArgMax(totals));
  for (int t = scores.rows() - 1; t >= 0; --t) label = before(t, labels[t] = label);
  return labels;
}

/// How far the loudest frames of `sound` lie from the start of `later`, at about the same pace.
float DistanceFromStart(const VadFeatures& features, FrameRun sound, FrameRun later) {
  const Matrix said = features.Cepstra(sound.begin, sound.end);
  float least = HUGE_VALF;
  for (const float pace : {0.7F, 1.0F, 1.4F}) {
    const int frames =
        std::min(later.size(), static_cast<int>(pace * static_cast<float>(sound.size())));
    least = std::min(least, DtwDistance(said, features.Cepstra(later.begin, later.begin + frames)));
  }
  return least;
}

}  // namespace

FrameLabels::FrameLabels(const VadFeatures& features, const PackedVadModel& detector,
                         const Matrix& scores, float lenience)
    : features_(features), detector_(detector), labels_(Smoothed(scores, lenience)) {
  RejectUnconvincing(scores, lenience);
}

std::vector<FrameRun> FrameLabels::Runs(FrameLabel label, int most_gap) const {
  return RunsOf({0, Size(labels_)}, most_gap, [&](int t) { return labels_[t] == label; });
}

float FrameLabels::Peak(FrameRun run) const {
  float peak = -HUGE_VALF;
  for (int t = run.begin; t < run.end; ++t) {
    if (labels_[t] == kSpeaking) peak = std::max(peak, features_.levels[t]);
  }
  return peak;
}

void FrameLabels::Reject(FrameRun run) {
  std::replace(labels_.begin() + run.begin, labels_.begin() + run.end, kSpeaking, kOtherSound);
}

/// A moment of music can pass for a syllable, so speech amid other sounds as loud must be surer.
void FrameLabels::RejectUnconvincing(const Matrix& scores, float lenience) {
  constexpr int kGap = 30, kReach = 300;
  constexpr float kLeastEvidence = 25, kPerOtherFrame = 0.8F, kRivalDb = 9;
  for (const FrameRun run : Runs(kSpeaking, kGap)) {
    float evidence = 10 * detector_.Resemblance(features_, run.begin, run.end);
    const float as_loud = Peak(run) - kRivalDb;
    for (int t = std::max(run.begin - kReach, 0); t < std::min(run.end + kReach, Size(labels_));
         ++t) {
      if (labels_[t] == kOtherSound && features_.levels[t] > as_loud) evidence -= kPerOtherFrame;
      if (labels_[t] != kSpeaking || t < run.begin || t >= run.end) continue;
      const float rival = std::max(scores(t, kOtherSound), scores(t, kBackground));
      evidence += std::clamp(scores(t, kSpeaking) + lenience - rival, -kSurest, kSurest);
    }
    if (evidence < kLeastEvidence) Reject(run);
  }
}

std::vector<FrameRun> FrameLabels::RejectOtherTurns(
    const std::function<Talker(FrameRun)>& identify) {
  constexpr int kGap = 30, kShortestTurn = 80;
  const std::vector<FrameRun> runs = Runs(kSpeaking, kGap);
  if (runs.size() < 2) return {};
  const std::vector<Talker> talkers = MapEach(runs, identify);
  // The speaker's part is from `first` to `last`.
  int first = 0, last = Size(runs) - 1;
  for (int n = 0; n < Size(runs) && talkers[n] != Talker::kSpeaker; ++n) {
    if (talkers[n] == Talker::kOther) first = n + 1;
  }
  for (int n = last; n >= 0 && talkers[n] != Talker::kSpeaker; --n) {
    if (talkers[n] == Talker::kOther) last = n - 1;
  }
  if (first > last || identify({runs[first].begin, runs[last].end}) != Talker::kSpeaker) return {};
  std::vector<FrameRun> turns;
  for (const auto& [from, to] : {std::pair{0, first - 1}, {last + 1, Size(runs) - 1}}) {
    if (from > to) continue;
    const FrameRun turn{runs[from].begin, runs[to].end};
    if (turn.size() >= kShortestTurn && identify(turn) == Talker::kOther)
      Reject(turns.emplace_back(turn));
  }
  return turns;
}

std::vector<FrameRun> FrameLabels::RejectDistantVoices() {
  // A person's own words seldom differ by more.
  constexpr float kFainterDb = 15;
  // The weak sounds of a word lie this near to its loud ones.
  constexpr int kGap = 35, kMargin = 10;
  // The odds that a faint stretch is another's grow with its voiced frames. They are even at about
  // one short word; or two, if its voice cannot tell. Between the speaker's words they are lower.
  constexpr float kOneWord = 25, kFramesPerNat = 8, kBetween = 2.5F;
  const float peak = Peak();
  std::vector<FrameRun> near = RunsOf({0, Size(labels_)}, kGap, [&](int t) {
    return labels_[t] == kSpeaking && features_.levels[t] > peak - kFainterDb;
  });
  near.push_back({Size(labels_) + kMargin, 0});
  std::vector<FrameRun> distant;
  int from = 0;
  for (const FrameRun& next : near) {
    const FrameRun faint{from, std::max(from, next.begin - kMargin)};
    from = std::min(next.end + kMargin, Size(labels_));
    float voiced = 0;
    for (int t = faint.begin; t < faint.end; ++t)
      voiced += labels_[t] != kBackground && features_.IsVoiced(t) ? 1 : 0;
    const bool is_between = faint.begin > 0 && faint.end < Size(labels_);
    const float resemblance = detector_.Resemblance(features_, faint.begin, faint.end);
    const float even = resemblance == 0 ? 2 * kOneWord : kOneWord;
    const float odds =
        std::min((voiced - even) / kFramesPerNat, 1.0F) - (is_between ? kBetween : 0);
    if (odds <= resemblance) continue;
    std::fill(labels_.begin() + faint.begin, labels_.begin() + faint.end, kOtherSound);
    distant.push_back(faint);
  }
  return distant;
}

std::vector<FrameRun> FrameLabels::RejectFalseStarts() {
  constexpr int kLeastBreak = 5, kLongestTry = 90, kBriefTry = 22;
  constexpr float kRangeDb = 24;
  // A start that comes twice or more is hardly chance, and need not be as like. Inside a sentence
  // it must be both, since slurred syllables are much alike.
  constexpr float kLike = 0.6F, kRoughlyLike = 1.1F;
  const float least = Peak() - kRangeDb;
  const std::vector<FrameRun> sounds = RunsOf({0, Size(labels_)}, kLeastBreak, [&](int t) {
    return labels_[t] != kBackground && features_.levels[t] > least;
  });
  std::vector<FrameRun> starts;
  for (int word = Size(sounds) - 1; word > 0; --word) {
    if (Peak(sounds[word]) < least) continue;
    int first = word, like = 0;
    for (; first > 0 && sounds[first - 1].size() <= kLongestTry; --first) {
      const FrameRun sound = sounds[first - 1];
      const bool is_part = 4 * sound.size() <= 3 * sounds[word].size();
      const float distance = DistanceFromStart(features_, sound, sounds[word]);
      if (distance > kRoughlyLike || !(is_part || sound.size() <= kBriefTry)) break;
      like += is_part && distance <= kLike ? 1 : 0;
    }
    const int tries = word - first;
    const bool opens = std::isinf(Peak({0, std::max(sounds[first].begin - 4 * kLeastBreak, 0)}));
    if (!(opens ? tries >= 2 || like == 1 : tries >= 2 && like == tries)) continue;
    starts.push_back({std::max(sounds[first].begin - kLeastBreak, 0), sounds[word].begin - 2});
    Reject(starts.back());
    word = first;
  }
  return starts;
}

}  // namespace meant
