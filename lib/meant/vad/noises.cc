#include "meant/vad/noises.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>

#include "meant/audio/biquad.h"
#include "meant/base/multiply.h"
#include "meant/vad/vad_features.h"

namespace meant {
namespace {

using Sound = std::vector<float>;
constexpr float kRate = VadFeatures::kSampleRate, kHighestHz = 3900, kTurn = 2 * M_PI;

/// Evenly on a scale of logarithms.
float Between(float least, float most, Random& random) {
  return least * std::pow(most / least, random.Uniform());
}

int Lasting(float least_seconds, float most_seconds, Random& random) {
  return static_cast<int>(kRate * Between(least_seconds, most_seconds, random));
}

/// A rise over `attack` seconds, a fall of `decay_db` over the whole, and a short release.
Sound Shaped(Sound sound, float attack, float decay_db, float release = 0.005F) {
  const float step = AmplitudeOf(-decay_db / static_cast<float>(sound.size()));
  float gain = 1;
  for (int i = 0; i < Size(sound); ++i) {
    const float in = static_cast<float>(i + 1) / (attack * kRate),
                out = static_cast<float>(Size(sound) - i) / (release * kRate);
    sound[i] *= (gain *= step) * std::min({in, out, 1.0F});
  }
  return sound;
}

/// Through a few resonances, like those of a throat or a box.
Sound Resonated(const Sound& source, int count, float least_q, float most_q, Random& random) {
  Sound sum(source.size());
  for (int n = 0; n < count; ++n) {
    Sound band = source;
    const float hz = count > 2 ? random.Uniform(250, 1000) + 850 * static_cast<float>(n)
                               : Between(200, 3500, random);
    Biquad::BandPass(std::min(hz, kHighestHz) / kRate, Between(least_q, most_q, random))
        .Filter(band);
    MixIn(band, 0, Between(0.15F, 1, random), sum);
  }
  return sum;
}

Sound Partial(int samples, float hz, float decay_db, Random& random) {
  Sound sound(samples);
  const std::complex<double> step =
      std::polar<double>(AmplitudeOf(-decay_db / static_cast<float>(samples)), kTurn * hz / kRate);
  std::complex<double> phasor = std::polar<double>(1, random.Uniform(0, kTurn));
  for (float& sample : sound) sample = static_cast<float>((phasor *= step).real());
  return sound;
}

/// One period of a wave, to be played at a pitch that may glide and waver.
class Timbre {
 public:
  Timbre(float hz, Random& random) : hz_(hz) {
    const int harmonics =
        random.Below(3) == 0 ? 1 : std::min(static_cast<int>(kHighestHz / hz), 30);
    const float slope = random.Uniform(0.4F, 2.5F), unevenness = random.Uniform(0, 1);
    for (int n = 1, step = 1 + random.Below(3) / 2; n <= harmonics; n += step) {
      const float gain =
          std::pow(static_cast<float>(n), -slope) * std::exp(unevenness * random.Normal());
      const Sound wave = Partial(kSize, kRate * static_cast<float>(n) / kSize, 0, random);
      for (int i = 0; i < kSize; ++i) table_[i] += gain * wave[i];
    }
  }

  /// `ratio` is to its own pitch, and `glide` and `vibrato` are shares of that.
  Sound Play(int samples, float ratio, float glide, float vibrato, Random& random) const {
    const Sound waver = Partial(samples, random.Uniform(2, 7), 0, random);
    Sound sound(samples);
    float phase = 0;
    for (int i = 0; i < samples; ++i) {
      const float bend =
          glide * static_cast<float>(i) / static_cast<float>(samples) + vibrato * waver[i];
      phase += hz_ * ratio * std::max(1 + bend, 0.1F) / kRate;
      phase -= std::floor(phase);
      sound[i] = table_[static_cast<int>(phase * kSize) % kSize];
    }
    return sound;
  }

 private:
  static constexpr int kSize = 2048;
  float hz_;
  std::array<float, kSize> table_{};
};

Sound Knock(Random& random) {
  const int samples = Lasting(0.02F, 0.6F, random);
  Sound sound(samples);
  const float lowest = Between(60, 1500, random);
  for (int mode = 0, modes = random.Below(7); mode < modes; ++mode) {
    const float hz = mode == 0 ? lowest : Between(lowest, kHighestHz, random);
    MixIn(Partial(samples, hz, random.Uniform(30, 120), random), 0, Between(0.1F, 1, random),
          sound);
  }
  const Sound burst = SteadyNoise(std::min(samples, Lasting(0.004F, 0.25F, random)), random);
  MixIn(Shaped(burst, 0.001F, 40), 0, Between(0.01F, 2, random), sound);
  return Shaped(sound, 0.001F, 0);
}

/// Pulses of the glottis, whose pitch changes by the share `glide`.
Sound Grunt(int samples, float hz, float glide, Random& random) {
  const float jitter = Between(0.002F, 0.15F, random), length = static_cast<float>(samples);
  Sound pulses(samples + 1);
  for (float at = 0; at < length;
       at += kRate / (hz * (1 + glide * at / length)) * (1 + jitter * random.Uniform(-1, 1))) {
    const float size = 1 + 3 * jitter * random.Uniform(-1, 1), late = at - std::floor(at);
    pulses[static_cast<int>(at)] = size * (1 - late);
    pulses[static_cast<int>(at) + 1] = size * late;
  }
  return pulses;
}

/// A blast, a rush of air, and often a falling grunt as the glottis closes; all through one throat.
Sound Cough(Random& random) {
  const int blast = Lasting(0.03F, 0.09F, random), rush = Lasting(0.04F, 0.35F, random),
            grunt = Lasting(0.04F, 0.18F, random);
  Sound source(blast + rush + grunt + 1);
  const auto air = [&](int samples, float decay_db) {
    return Shaped(SteadyNoise(samples, random), Between(0.003F, 0.02F, random), decay_db, 0.02F);
  };
  MixIn(air(blast, random.Uniform(0, 10)), 0, 1, source);
  MixIn(air(Size(source), random.Uniform(5, 35)), 0, Between(0.08F, 1, random), source);
  const float hz = Between(130, 480, random);
  if (random.Below(3) == 0)
    MixIn(Shaped(Grunt(blast, hz, 0.2F, random), 0.005F, 5), 0, Between(0.3F, 1.5F, random),
          source);
  if (random.Below(3) != 0) {
    MixIn(Shaped(Grunt(grunt, hz, random.Uniform(-0.5F, 0), random), 0.015F, random.Uniform(0, 15),
                 0.03F),
          blast + rush, Between(0.1F, 1.5F, random), source);
  }
  return Resonated(source, random.Below(2) == 0 ? 4 : 1 + random.Below(3), 0.8F, 14, random);
}

Sound Breath(Random& random) {
  const int samples = Lasting(0.25F, 2, random);
  const float seconds = static_cast<float>(samples) / kRate;
  return Shaped(Resonated(SteadyNoise(samples, random), 1 + random.Below(4), 0.5F, 6, random),
                seconds * random.Uniform(0.1F, 0.6F), random.Uniform(-6, 12),
                seconds * random.Uniform(0.1F, 0.6F));
}

Sound Beep(Random& random) {
  const int samples = Lasting(0.05F, 1.2F, random);
  const float glide = random.Below(4) == 0 ? random.Uniform(-0.6F, 1) : 0;
  const float vibrato = random.Below(6) == 0 ? Between(0.02F, 0.3F, random) : 0;
  const float hz = Between(glide == 0 && vibrato == 0 ? 100 : 450, 2800, random);
  Sound sound = Timbre(hz, random).Play(samples, 1, glide, vibrato, random);
  if (random.Below(4) == 0) {
    const Sound first = std::exchange(sound, Sound(samples));
    MixIn(first, 0, 1, sound);
    MixIn(Partial(samples, Between(300, 3000, random), 0, random), 0, 1, sound);
  }
  return Shaped(sound, Between(0.001F, 0.03F, random),
                random.Below(2) == 0 ? 0 : random.Uniform(0, 50));
}

/// Noise whose level jumps about, as of paper, water or cloth.
Sound Rustle(int samples, Random& random) {
  Sound sound = Resonated(SteadyNoise(samples, random), 1 + random.Below(2), 0.4F, 4, random);
  const int hold = Lasting(0.005F, 0.15F, random);
  const float depth_db = random.Uniform(4, 35);
  float gain = 0, target = 0;
  for (int i = 0; i < samples; ++i) {
    if (random.Below(hold) == 0 || i == 0) target = AmplitudeOf(-random.Uniform(0, depth_db));
    sound[i] *= gain += 4 * (target - gain) / static_cast<float>(hold);
  }
  return sound;
}

void AddMelody(int beat, Random& random, Sound& music) {
  const Timbre timbre(Between(55, 700, random), random);
  const bool is_struck = random.Below(2) == 0;
  const float attack = is_struck ? 0.003F : Between(0.01F, 0.15F, random);
  const float decay_db = is_struck ? random.Uniform(12, 45) : random.Uniform(-3, 8);
  const float vibrato = is_struck || random.Below(2) == 0 ? 0 : Between(0.002F, 0.02F, random);
  const float ring = is_struck ? Between(0.7F, 3, random) : random.Uniform(0.6F, 1.1F);
  const int voices = 1 + random.Below(5) / 2;
  Sound part(music.size());
  for (int at = 0, length = 0; at < Size(music); at += length) {
    length = beat << random.Below(3);
    for (int n = 0; n < voices && random.Below(8) != 0; ++n) {
      const float ratio = std::exp2(static_cast<float>(random.Below(16) - 6) / 12);
      const auto samples = static_cast<int>(ring * static_cast<float>(length));
      MixIn(Shaped(timbre.Play(samples, ratio, 0, vibrato, random), attack, decay_db, 0.03F), at,
            Between(0.5F, 1, random), part);
    }
  }
  if (random.Below(2) == 0) part = Resonated(part, 1 + random.Below(3), 0.7F, 4, random);
  MixIn(part, 0, Between(0.25F, 1, random), music);
}

/// `beat` samples apart, give or take the share `looseness`.
void AddHits(int beat, float looseness, Random& random, Sound& mix) {
  const std::array kit{Knock(random), Knock(random), Knock(random)};
  for (int at = 0; at < Size(mix);
       at += static_cast<int>(static_cast<float>(beat) * (1 + looseness * random.Uniform(-1, 1)))) {
    if (random.Below(5) != 0)
      MixIn(kit[random.Below(Size(kit))], at, Between(0.3F, 1, random), mix);
  }
}

Sound Machine(int samples, Random& random) {
  Sound sound(samples);
  const Timbre timbre(Between(40, 500, random), random);
  MixIn(timbre.Play(samples, 1, random.Uniform(-0.05F, 0.05F), 0, random), 0,
        Between(0.02F, 2, random), sound);
  MixIn(Resonated(SteadyNoise(samples, random), 2, 0.5F, 8, random), 0, Between(0.02F, 2, random),
        sound);
  const Sound throb = Partial(samples, Between(0.2F, 30, random), 0, random);
  const float depth = random.Uniform(0, 1);
  for (int i = 0; i < samples; ++i) sound[i] *= 1 + depth * throb[i];
  return sound;
}

}  // namespace

void MixIn(const Sound& sound, int start, float level, Sound& mix) {
  constexpr int kSpan = 4 * VadFeatures::kFrameSamples;
  float most = 1e-30F;
  for (int i = 0; i < Size(sound); i += kSpan / 2)
    most = std::max(most, Dot(&sound[i], &sound[i], std::min(kSpan, Size(sound) - i)) / kSpan);
  const float gain = level / std::sqrt(most);
  for (int i = 0, end = std::min(Size(sound), Size(mix) - start); i < end; ++i)
    mix[start + i] += gain * sound[i];
}

Sound SteadyNoise(int samples, Random& random) {
  const float pole = 1 - Between(0.02F, 1.3F, random), floor = Between(0.02F, 1, random);
  Sound sound(samples);
  float low = 0;
  for (float& sample : sound) {
    const float white = random.Uniform(-1, 1);
    low = pole * low + white;
    sample = low + floor * white;
  }
  return sound;
}

Sound LastingNoise(int samples, Random& random) {
  const int kind = random.Below(8), beat = Lasting(0.09F, 0.45F, random);
  if (kind == 0) return Machine(samples, random);
  if (kind == 1) return Rustle(samples, random);
  Sound sound(samples);
  if (kind <= 4) AddHits(beat, kind == 2 ? 0.7F : 0, random, sound);
  for (int parts = kind == 2 ? 0 : 1 + random.Below(3); parts > 0; --parts)
    AddMelody(beat, random, sound);
  return sound;
}

Sound BriefNoise(Random& random) {
  constexpr std::array kKinds{Cough, Cough, Cough, Breath, Beep, Knock};
  const int kind = random.Below(Size(kKinds) + 1);
  if (kind == Size(kKinds))
    return Shaped(LastingNoise(Lasting(0.2F, 2.5F, random), random), 0.01F, 0, 0.05F);
  const bool is_alike = random.Below(2) == 0;
  Sound sound, one;
  for (int times = random.Below(2) == 0 ? 1 : 2 + random.Below(3), at = 0; times > 0; --times) {
    if (one.empty() || !is_alike) one = kKinds[kind](random);
    sound.resize(at + one.size());
    MixIn(one, at, Between(0.5F, 1, random), sound);
    at = Size(sound) + Lasting(0.01F, 0.3F, random);
  }
  return sound;
}

}  // namespace meant
