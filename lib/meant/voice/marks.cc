#include "meant/voice/marks.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/search/dtw.h"

namespace meant {
namespace {

/// No frame is taken to be surer than this, in nats.
constexpr float kSurest = 5;

/// Viterbi's search, with a price on every change of mark.
std::vector<Sounding> Smoothed(const Matrix& scores, float lenience) {
  constexpr float kChange = 6;
  BasicMatrix<Sounding> before(scores.rows(), kNumSoundings);
  std::array<float, kNumSoundings> totals{};
  for (int t = 0; t < scores.rows(); ++t) {
    const auto leader = static_cast<Sounding>(ArgMax(totals));
    const float lead = totals[leader];
    std::array<float, kNumSoundings> own{scores(t, kBackground), scores(t, kSpeaking) + lenience,
                                         scores(t, kOtherSound)};
    const float most = own[ArgMax(own)];
    for (const Sounding mark : {kBackground, kSpeaking, kOtherSound}) {
      before(t, mark) = totals[mark] >= lead - kChange ? mark : leader;
      totals[mark] = std::max(totals[mark] - lead, -kChange) + std::max(own[mark] - most, -kSurest);
    }
  }
  std::vector<Sounding> marks(scores.rows());
  auto mark = static_cast<Sounding>(ArgMax(totals));
  for (int t = scores.rows() - 1; t >= 0; --t) mark = before(t, marks[t] = mark);
  return marks;
}

/// How far the loudest frames of `sound` lie from the start of `later`, at about the same pace.
float DistanceFromStart(const Traits& traits, FrameRun sound, FrameRun later) {
  const Matrix said = traits.Cepstra(sound.begin, sound.end);
  float least = HUGE_VALF;
  for (const float pace : {0.7F, 1.0F, 1.4F}) {
    const int frames =
        std::min(later.size(), static_cast<int>(pace * static_cast<float>(sound.size())));
    least = std::min(least, DtwDistance(said, traits.Cepstra(later.begin, later.begin + frames)));
  }
  return least;
}

}  // namespace

Marks::Marks(const Traits& traits, const PackedDetector& detector, const Matrix& scores,
             float lenience)
    : traits_(traits), detector_(detector), marks_(Smoothed(scores, lenience)) {
  DisownUnconvincing(scores, lenience);
}

std::vector<FrameRun> Marks::Runs(Sounding mark, int most_gap) const {
  return RunsOf({0, Size(marks_)}, most_gap, [&](int t) { return marks_[t] == mark; });
}

float Marks::Peak(FrameRun run) const {
  float peak = -HUGE_VALF;
  for (int t = run.begin; t < run.end; ++t) {
    if (marks_[t] == kSpeaking) peak = std::max(peak, traits_.levels[t]);
  }
  return peak;
}

void Marks::Disown(FrameRun run) {
  std::replace(marks_.begin() + run.begin, marks_.begin() + run.end, kSpeaking, kOtherSound);
}

/// A moment of music can pass for a syllable, so speech amid other sounds as loud must be surer.
void Marks::DisownUnconvincing(const Matrix& scores, float lenience) {
  constexpr int kGap = 30, kReach = 300;
  constexpr float kLeastEvidence = 25, kPerOtherFrame = 0.8F, kRivalDb = 9;
  for (const FrameRun run : Runs(kSpeaking, kGap)) {
    float evidence = 10 * detector_.Resemblance(traits_, run.begin, run.end);
    const float as_loud = Peak(run) - kRivalDb;
    for (int t = std::max(run.begin - kReach, 0); t < std::min(run.end + kReach, Size(marks_));
         ++t) {
      if (marks_[t] == kOtherSound && traits_.levels[t] > as_loud) evidence -= kPerOtherFrame;
      if (marks_[t] != kSpeaking || t < run.begin || t >= run.end) continue;
      const float rival = std::max(scores(t, kOtherSound), scores(t, kBackground));
      evidence += std::clamp(scores(t, kSpeaking) + lenience - rival, -kSurest, kSurest);
    }
    if (evidence < kLeastEvidence) Disown(run);
  }
}

std::vector<FrameRun> Marks::DisownDistantVoices() {
  // A person's own words seldom differ by more.
  constexpr float kFainterDb = 15;
  // The weak sounds of a word lie this near to its loud ones.
  constexpr int kGap = 35, kMargin = 10;
  // The odds that a faint stretch is another's grow with its voiced frames. They are even at about
  // one short word; or two, if its voice cannot tell. Between the speaker's words they are lower.
  constexpr float kOneWord = 25, kFramesPerNat = 8, kBetween = 2.5F;
  const float peak = Peak();
  std::vector<FrameRun> near = RunsOf({0, Size(marks_)}, kGap, [&](int t) {
    return marks_[t] == kSpeaking && traits_.levels[t] > peak - kFainterDb;
  });
  near.push_back({Size(marks_) + kMargin, 0});
  std::vector<FrameRun> distant;
  int from = 0;
  for (const FrameRun& next : near) {
    const FrameRun faint{from, std::max(from, next.begin - kMargin)};
    from = std::min(next.end + kMargin, Size(marks_));
    float voiced = 0;
    for (int t = faint.begin; t < faint.end; ++t)
      voiced += marks_[t] != kBackground && traits_.IsVoiced(t) ? 1 : 0;
    const bool is_between = faint.begin > 0 && faint.end < Size(marks_);
    const float resemblance = detector_.Resemblance(traits_, faint.begin, faint.end);
    const float even = resemblance == 0 ? 2 * kOneWord : kOneWord;
    const float odds =
        std::min((voiced - even) / kFramesPerNat, 1.0F) - (is_between ? kBetween : 0);
    if (odds <= resemblance) continue;
    std::fill(marks_.begin() + faint.begin, marks_.begin() + faint.end, kOtherSound);
    distant.push_back(faint);
  }
  return distant;
}

std::vector<FrameRun> Marks::DisownFalseStarts() {
  constexpr int kLeastBreak = 5, kLongestTry = 90, kBriefTry = 22;
  constexpr float kRangeDb = 24;
  // A start that comes twice or more is hardly chance, and need not be as like. Inside a sentence
  // it must be both, since slurred syllables are much alike.
  constexpr float kLike = 0.6F, kRoughlyLike = 1.1F;
  const float least = Peak() - kRangeDb;
  const std::vector<FrameRun> sounds = RunsOf({0, Size(marks_)}, kLeastBreak, [&](int t) {
    return marks_[t] != kBackground && traits_.levels[t] > least;
  });
  std::vector<FrameRun> starts;
  for (int word = Size(sounds) - 1; word > 0; --word) {
    if (Peak(sounds[word]) < least) continue;
    int first = word, like = 0;
    for (; first > 0 && sounds[first - 1].size() <= kLongestTry; --first) {
      const FrameRun sound = sounds[first - 1];
      const bool is_part = 4 * sound.size() <= 3 * sounds[word].size();
      const float distance = DistanceFromStart(traits_, sound, sounds[word]);
      if (distance > kRoughlyLike || !(is_part || sound.size() <= kBriefTry)) break;
      like += is_part && distance <= kLike ? 1 : 0;
    }
    const int tries = word - first;
    const bool opens = std::isinf(Peak({0, std::max(sounds[first].begin - 4 * kLeastBreak, 0)}));
    if (!(opens ? tries >= 2 || like == 1 : tries >= 2 && like == tries)) continue;
    starts.push_back({std::max(sounds[first].begin - kLeastBreak, 0), sounds[word].begin - 2});
    Disown(starts.back());
    word = first;
  }
  return starts;
}

}  // namespace meant
