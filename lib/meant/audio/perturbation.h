#pragma once

#include "meant/audio/audio.h"
#include "meant/base/random.h"

namespace meant {

/// Makes one speaker sound like another, in another room. The default changes nothing.
struct Perturbation {
  /// Above one it is quicker, and from a shorter vocal tract.
  float speed = 1;
  /// The noise's amplitude as a share of the speech's.
  float noise_level = 0;
  /// The pole of the noise's filter: 0 is white, and near 1 a rumble.
  float noise_colour = 0;
  float echo_level = 0;
  float reverberation_seconds = 0.3F;
  /// The microphone's band; 0 leaves that side open. Each edge falls by `steepness` × 12 dB an
  /// octave.
  float low_hz = 0;
  float high_hz = 0;
  int steepness = 1;
  /// How much the top of the spectrum is raised over the bottom.
  float tilt_db = 0;
  /// How far the peak is driven beyond clipping.
  float overload_db = 0;
  float gain_db = 0;

  /// Another speaker and room.
  static Perturbation Draw(Random& random);
  /// The same speaker, on another try.
  static Perturbation DrawTake(Random& random);
  /// Another room and microphone.
  static Perturbation DrawChannel(Random& random);
  Audio Apply(Audio audio, Random& random) const;
};

}  // namespace meant
