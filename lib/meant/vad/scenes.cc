#include "meant/vad/scenes.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/biquad.h"
#include "meant/audio/perturbation.h"
#include "meant/base/multiply.h"
#include "meant/vad/noises.h"
#include "meant/vad/vad_features.h"

namespace meant {
namespace {

constexpr int kStep = VadFeatures::kFrameSamples, kSceneFrames = 600;

std::vector<float> FramePowers(const std::vector<float>& samples) {
  std::vector<float> powers(samples.size() / kStep);
  for (int t = 0; t < Size(powers); ++t) {
    const float* frame = samples.data() + std::ptrdiff_t{t} * kStep;
    powers[t] = Dot(frame, frame, kStep) / kStep;
  }
  return powers;
}

/// A word or a few, cut where the speech is quietest.
std::vector<float> BitOf(const std::vector<float>& samples, Random& random) {
  constexpr int kReach = 15;
  const std::vector<float> powers = FramePowers(samples);
  const int length = 14 << random.Below(5);
  if (Size(powers) <= length + 4 * kReach) return samples;
  const auto quietest = [&](int from) {
    return samples.data() +
           std::ptrdiff_t{kStep} * (from + ArgMin(Span(powers.data() + from, kReach)));
  };
  // The best of a few tries, so that a pause is seldom taken for speech.
  int middle = 0;
  for (int tries = 0; tries < 6; ++tries) {
    const int tried = random.Below(Size(powers));
    if (tries == 0 || powers[tried] > powers[middle]) middle = tried;
  }
  const int first = std::clamp(middle - (length + kReach) / 2, 0, Size(powers) - length - kReach);
  return {quietest(first), quietest(first + length)};
}

/// Overlap and add, each grain moved to where it best continues the last.
std::vector<float> Slowed(const std::vector<float>& samples, float factor) {
  constexpr int kHop = 2 * kStep, kSlack = 60;
  std::vector<float> slow;
  for (int last = 0;;) {
    const int centre = static_cast<int>(static_cast<float>(slow.size()) / factor);
    if (std::max(centre + kSlack, last) + 2 * kHop > Size(samples)) return slow;
    std::vector<float> fits;
    const int first = std::max(centre - kSlack, 0);
    for (int at = first; at <= centre + kSlack; ++at)
      fits.push_back(Dot(&samples[at], &samples[last], kHop));
    const int next = first + ArgMax(fits);
    for (int i = 0; i < kHop; ++i) {
      const float share = static_cast<float>(i) / kHop;
      slow.push_back((1 - share) * samples[last + i] + share * samples[next + i]);
    }
    last = next + kHop;
  }
}

/// Noise on the amplitude: slow for a tremor, quicker for a harsh voice, quickest for a breathy
/// one.
void Roughen(Random& random, std::vector<float>& samples) {
  const float pull = std::exp(random.Uniform(-6, -2)), depth = random.Uniform(0.3F, 1.5F);
  float noise = 0;
  for (float& sample : samples) {
    noise += std::sqrt(6 * pull) * random.Uniform(-1, 1) - pull * noise;
    sample *= 1 + depth * noise;
  }
}

std::vector<float> InAnotherVoice(std::vector<float> samples, Random& random) {
  const int rate = 400 * (15 + random.Below(11));
  samples = Resample({std::move(samples), VadFeatures::kSampleRate}, rate).samples;
  if (random.Below(5) < 2) samples = Slowed(samples, random.Uniform(1.2F, 3.2F));
  if (random.Below(4) == 0) Roughen(random, samples);
  return samples;
}

/// Labels the frames in which one track is plain to hear. Near them, and where it is faint, what
/// was the background becomes doubtful.
void Label(const std::vector<float>& track, FrameLabel sounding, float background,
           std::vector<int>& labels) {
  constexpr int kReach = 50, kBefore = 3, kAfter = 12;
  constexpr float kPlain = 3e-3F, kFaint = 1e-4F;
  const std::vector<float> powers = FramePowers(track);
  const auto near = [&](auto& values, int t, int before, int after) {
    return Span(values.data() + std::max(t - before, 0),
                std::min(t + after + 1, Size(values)) - std::max(t - before, 0));
  };
  for (int t = 0; t < Size(powers); ++t) {
    const auto nearby = near(powers, t, kReach, kReach);
    const float peak = nearby[ArgMax(nearby)];
    if (powers[t] <= std::max(kFaint * peak, background / 2)) continue;
    for (int& label : near(labels, t, kBefore, kAfter)) {
      if (label != sounding) label = Batch::kNoTarget;
    }
    if (powers[t] > std::max(kPlain * peak, 3 * background)) labels[t] = sounding;
  }
}

}  // namespace

Batch MakeScene(const std::vector<Audio>& speech, bool any_voice, Random& random) {
  constexpr int kSamples = kSceneFrames * kStep;
  std::vector<float> voices(kSamples), noises(kSamples);
  // A fifth of the scenes are like recordings that were each cut close, or passed through a gate.
  const int kind = random.Below(10);
  const bool has_bed = kind < 3, is_gated = kind >= 8;
  std::vector<bool> is_open(kSamples, !is_gated);
  if (has_bed)
    MixIn(LastingNoise(kSamples, random), 0, AmplitudeOf(random.Uniform(-30, -10)), noises);
  for (int at = random.Below(kSamples / 8); at < kSamples && kind > 0;) {
    const bool speaks = random.Below(2) == 0;
    std::vector<float> sound =
        speaks ? BitOf(speech[random.Below(Size(speech))].samples, random) : BriefNoise(random);
    if (speaks && any_voice) sound = InAnotherVoice(std::move(sound), random);
    MixIn(sound, at, AmplitudeOf(random.Uniform(speaks ? -8 : -18, 8)), speaks ? voices : noises);
    std::fill_n(is_open.begin() + at, std::min(Size(sound), kSamples - at), true);
    at += Size(sound) + random.Below(VadFeatures::kSampleRate);
  }

  const float background = AmplitudeOf(random.Uniform(-70, has_bed ? -35 : -18));
  Audio mix{std::vector<float>(kSamples), VadFeatures::kSampleRate};
  MixIn(SteadyNoise(kSamples, random), 0, background, mix.samples);
  for (int i = 0; i < kSamples; ++i) mix.samples[i] += voices[i] + noises[i];
  mix = Perturbation::DrawChannel(random).Apply(std::move(mix), random);
  for (int i = 0; i < kSamples; ++i) mix.samples[i] *= is_open[i] ? kFullScale / 8 : 0;
  Batch scene{VadFeatures(mix).rows, std::vector<int>(kSceneFrames, kBackground)};
  Label(noises, kOtherSound, background * background, scene.pdfs);
  Label(voices, kSpeaking, background * background, scene.pdfs);
  return scene;
}

}  // namespace meant
