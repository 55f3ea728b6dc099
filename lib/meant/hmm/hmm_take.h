#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/language/lexicon.h"

namespace meant {

/// What the HMMs keep of a Take, so that they can learn again without its audio.
struct HmmTake {
  /// With the speaker's mean still in. Empty if it holds no speech.
  Matrix cepstra{};
  /// Empty if they cannot learn from it.
  std::vector<Word> words{};
  /// The phones that they heard in it, before any one of those was adapted; or none.
  std::vector<Phone> heard{};
};

}  // namespace meant
