#include "meant/pretrained/whisper/window.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace meant::whisper {

Window::Window(std::size_t samples, int positions, const Thinning& thinning)
    : sounding(static_cast<int>((samples + kSamplesPerFrame - 1) / kSamplesPerFrame)),
      kept(std::min(sounding + thinning.margin, positions)),
      mel_frames(2 * std::min(kept + 2, positions)),
      places(kept),
      bias(kept) {
  std::iota(places.begin(), places.end(), 0);
  const int rest = positions - kept, count = std::min(thinning.stand_ins, rest);
  for (int i = 0; i < count; ++i) {
    places.push_back(kept + (2 * i + 1) * rest / (2 * count));
    bias.push_back(std::log(static_cast<float>(rest) / static_cast<float>(count)));
  }
}

}  // namespace meant::whisper
