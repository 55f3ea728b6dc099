// The thinned window. Whisper pads every recording to 30 s, and loops if that padding is simply
// left out. But frames of padding differ only in their position, so a few of them, spread evenly,
// can stand for all: as keys, each is weighed as the many that it replaces.
#pragma once

#include <cstddef>
#include <vector>

namespace meant::whisper {

/// An encoder frame is two of the log-mel's, or 20 ms.
constexpr int kSamplesPerFrame = 320;

struct Thinning {
  /// The frames of padding that are kept as they are, after the sound.
  int margin = 24;
  /// The most frames that stand for the rest.
  int stand_ins = 48;
};

/// The frames that the encoder works on.
struct Window {
  /// `positions` is the length of the full window, which must hold the samples.
  Window(std::size_t samples, int positions, const Thinning& thinning);

  /// The frames with sound in them, and those together with the margin. Stand-ins come after.
  int sounding;
  int kept;
  /// The log-mel frames that give the kept frames, and one more of pure padding.
  int mel_frames;
  /// For each frame, its position in the full window, and its bias as a key.
  std::vector<int> places;
  std::vector<float> bias;
};

}  // namespace meant::whisper
