#include "meant/audio/splitter.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/audio/activity.h"
#include "meant/audio/stream.h"
#include "meant/base/error.h"

namespace meant {
namespace {

/// How often live input is checked for a pause.
constexpr int kChecksPerSecond = 10;
/// A cut is judged by the steps within this many on either side, the nearest weighing most.
constexpr int kReach = 30;

/// A real pause holds breaths and a wandering background, so what lies far under the speech counts
/// too. Unlike trimming, a cut loses no sound, and can afford to be wrong.
bool IsInPause(const Activity& activity, std::size_t step, float least_drop_db) {
  const float drop_db = activity.range_db - activity.rise_db[step];
  return activity.IsQuiet(step) || drop_db >= least_drop_db;
}

/// The step in the last two thirds that lies deepest in a pause.
int QuietestStep(const std::vector<float>& rise_db) {
  const int last = Size(rise_db) - kReach;
  int best = last;
  float least = HUGE_VALF;
  for (int centre = last; centre >= std::max(Size(rise_db) / 3, kReach); --centre) {
    float loudness = 0;
    for (int offset = 1 - kReach; offset < kReach; ++offset) {
      loudness += rise_db[centre + offset] * static_cast<float>(kReach - std::abs(offset));
    }
    if (loudness < least) {
      least = loudness;
      best = centre;
    }
  }
  return best;
}

}  // namespace

Splitter::Splitter(int sample_rate, Callback callback, const SplitOptions& options)
    : sample_rate_(sample_rate),
      callback_(std::move(callback)),
      pause_drop_db_(options.pause_drop_db) {
  constexpr double kDay = 86400;
  if (!(sample_rate >= 1000 && options.longest_seconds >= 1 && options.pause_seconds >= 0)) {
    throw Error("splitting needs 1000 Hz or more, pieces of 1 s or more, and no negative pause");
  }
  longest_ = std::llround(std::min(options.longest_seconds, kDay) * sample_rate);
  pause_steps_ = std::llround(std::min(options.pause_seconds, kDay) * Activity::kStepsPerSecond);
}

void Splitter::Push(Span<const float> samples) {
  const std::size_t interval = pause_steps_ > 0 ? sample_rate_ / kChecksPerSecond : longest_;
  for (const float* next = samples.begin(); next != samples.end();) {
    if (pending_.size() == longest_) CutAtQuietestPlace();
    const std::size_t count =
        std::min({static_cast<std::size_t>(samples.end() - next), longest_ - pending_.size(),
                  interval - pending_.size() % interval});
    pending_.insert(pending_.end(), next, next + count);
    next += count;
    if (pause_steps_ > 0 && pending_.size() % interval == 0) CutIfPaused();
  }
}

void Splitter::Finish() {
  if (!pending_.empty()) Emit(pending_.size());
}

void Splitter::CutAtQuietestPlace() {
  const Activity activity = MeasureActivity(pending_, sample_rate_);
  Emit(QuietestStep(activity.rise_db) * activity.step);
}

void Splitter::CutIfPaused() {
  constexpr float kDefaultDropDb = 25;
  // As much background as TrimSilences keeps; and by how much the background's estimate wavers.
  constexpr std::size_t kTailSteps = 30, kWaverSteps = 5;
  constexpr std::size_t kIdleSteps = 200;
  const Activity activity = MeasureActivity(pending_, sample_rate_);
  const std::size_t steps = activity.rise_db.size();
  has_sound_ = activity.HasSpeech();
  // So that a quiet room is not measured again and again.
  if (!has_sound_ && steps >= 2 * kIdleSteps) return Emit(kIdleSteps * activity.step);
  const float drop_db = pause_drop_db_.value_or(std::max(kDefaultDropDb, activity.range_db / 2));
  std::size_t pause = steps, quiet = steps;
  while (pause > 0 && IsInPause(activity, pause - 1, drop_db)) --pause;
  while (quiet > pause && activity.IsQuiet(quiet - 1)) --quiet;
  // The piece keeps any faint sound in the first half of the pause. The rest stays behind, to show
  // the next piece its background.
  const std::size_t cut = std::min(pause + (pause_steps_ + 1) / 2, quiet + kTailSteps);
  if (!has_sound_ || steps < cut) return planned_cut_.reset();
  if (!planned_cut_ || *planned_cut_ / activity.step + kWaverSteps < cut)
    planned_cut_ = cut * activity.step;
  if (steps - pause >= pause_steps_) Emit(*planned_cut_);
}

void Splitter::Emit(std::size_t size) {
  std::vector<float> rest(pending_.data() + size, pending_.data() + pending_.size());
  pending_.resize(size);
  planned_cut_.reset();
  has_sound_ = false;
  Piece piece{{std::exchange(pending_, std::move(rest)), sample_rate_},
              static_cast<double>(emitted_) / sample_rate_};
  emitted_ += static_cast<std::int64_t>(size);
  callback_(std::move(piece));
}

void ForEachPiece(const AudioSource& source, const Splitter::Callback& callback,
                  const SplitOptions& options) {
  AudioStream stream(source);
  SplitStream(stream, callback, options);
}

}  // namespace meant
