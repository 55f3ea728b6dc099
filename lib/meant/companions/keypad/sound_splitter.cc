#include "meant/companions/keypad/sound_splitter.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "meant/audio/activity.h"
#include "meant/audio/frame_runs.h"
#include "meant/base/error.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

// In steps of 10 ms.
constexpr int kLongestGap = 11;
constexpr int kShortestSound = 6;

/// A sound must rise this far over the background.
constexpr float kLeastRiseDb = 10;
/// Under this share of a sound's peak power, what is left of it is echo or breath.
constexpr float kEdgeShare = 0.01F;
/// Under this share of the usual sound's peak power, a sound was not meant.
constexpr float kLeastPeakShare = 0.01F;
/// The pause after a run of repeats is this many times as long as any inside one.
constexpr double kLongerPause = 1.3;

struct PossibleSound {
  Piece piece;
  float peak;
};

/// Activity takes the weakest live stretch for the background. Between gated pauses, that would be
/// the sounds themselves.
Activity ActivityOverFaintNoise(Audio audio) {
  constexpr float kNoiseShare = 1e-3F;
  const auto [least, most] = std::minmax_element(audio.samples.begin(), audio.samples.end());
  const float amplitude = kNoiseShare * (*most - *least);
  Random random(1);
  for (float& sample : audio.samples) sample += random.Uniform(-amplitude, amplitude);
  return MeasureActivity(audio.samples, audio.sample_rate);
}

/// The variance of each step and the next: together they hold a pitch period.
std::vector<float> Powers(const std::vector<float>& samples, std::size_t step) {
  std::vector<float> powers(samples.size() / step);
  for (std::size_t i = 0; i < powers.size(); ++i) {
    const std::size_t begin = std::max(i * step, step / 2) - step / 2;
    const std::size_t end = std::min(begin + 2 * step, samples.size());
    const double count = static_cast<double>(end - begin);
    const double mean = std::accumulate(&samples[begin], samples.data() + end, 0.0) / count;
    double squares = 0;
    for (std::size_t n = begin; n < end; ++n) squares += (samples[n] - mean) * (samples[n] - mean);
    powers[i] = static_cast<float>(squares / count);
  }
  return powers;
}

void AddCandidates(const Piece& piece, std::vector<PossibleSound>& candidates) {
  const Activity activity = ActivityOverFaintNoise(piece.audio);
  const std::vector<float> powers = Powers(piece.audio.samples, activity.step);
  const auto peak_of = [](const std::vector<float>& values, FrameRun steps) {
    return *std::max_element(values.begin() + steps.begin, values.begin() + steps.end);
  };
  const int rate = piece.audio.sample_rate;
  const auto is_active = [&](int i) { return !activity.IsQuiet(i); };
  for (const FrameRun active : RunsOf({0, Size(powers)}, kLongestGap, is_active)) {
    const float edge = kEdgeShare * peak_of(powers, active);
    const auto is_inside = [&](int i) { return powers[i] >= edge; };
    for (const FrameRun sound : RunsOf(active, kLongestGap, is_inside)) {
      if (sound.size() < kShortestSound) continue;
      if (peak_of(activity.rise_db, sound) < kLeastRiseDb) continue;
      const float* samples = piece.audio.samples.data();
      const std::size_t first = sound.begin * activity.step;
      Audio audio{{samples + first, samples + sound.end * activity.step}, rate};
      const double start = piece.start_seconds + static_cast<double>(first) / rate;
      candidates.push_back({{std::move(audio), start}, peak_of(powers, sound)});
    }
  }
}

}  // namespace

std::vector<Piece> FindSounds(const AudioSource& source) {
  std::vector<PossibleSound> candidates;
  ForEachPiece(source, [&](const Piece& piece) { AddCandidates(piece, candidates); });
  if (candidates.empty()) return {};

  // The upper quartile is a sound even if a breath follows each, and a cough does not move it.
  std::vector<float> peaks = MapEach(candidates, [](const auto& each) { return each.peak; });
  std::sort(peaks.begin(), peaks.end());
  const float least = kLeastPeakShare * peaks[peaks.size() * 3 / 4];
  std::vector<Piece> sounds;
  for (PossibleSound& candidate : candidates) {
    if (candidate.peak >= least) sounds.push_back(std::move(candidate.piece));
  }
  return sounds;
}

std::vector<std::string> NameSounds(const std::vector<Piece>& sounds, const Recording& recording) {
  std::vector<std::string> names = CleanWords(recording.words, Lexicon());
  if (sounds.empty()) throw InputError(recording.audio.path + " holds no sound");
  if (names.size() == sounds.size()) return names;
  const InputError mismatch(
      recording.origin,
      fmt::format("{} cannot be matched to the {} in {}: name every sound, or pause longer after "
                  "each run of repeats, or give the times",
                  Counted(names.size(), "name"), Counted(sounds.size(), "sound"),
                  recording.audio.path));
  if (names.empty() || names.size() > sounds.size()) throw InputError(mismatch);

  std::vector<double> pauses(sounds.size() - 1);
  for (int i = 0; i < Size(pauses); ++i) {
    pauses[i] = sounds[i + 1].start_seconds - sounds[i].start_seconds - sounds[i].audio.seconds();
  }
  std::vector<double> ranked = pauses;
  std::sort(ranked.rbegin(), ranked.rend());
  const double longest_inside = ranked[names.size() - 1];
  if (names.size() > 1 && ranked[names.size() - 2] <= kLongerPause * longest_inside) {
    throw InputError(mismatch);
  }
  std::vector<std::string> named{names[0]};
  int run = 0;
  for (const double pause : pauses) named.push_back(names[pause > longest_inside ? ++run : run]);
  return named;
}

}  // namespace meant
