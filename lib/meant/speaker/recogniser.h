#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "meant/speaker/profile.h"

namespace meant {

struct Recognition {
  /// Distinct word strings, the best first. None if nothing fits.
  std::vector<Correction> answers;
  /// The phones that the search heard, without silence.
  std::vector<Phone> heard;
  /// The acoustic scores, for timing the words.
  std::unique_ptr<FrameScorer> scorer;
};

/// One method, ready to run. Threads may share one.
class Recogniser {
 public:
  virtual ~Recogniser() = default;
  /// Takes features with no speaker's transform.
  virtual Recognition Recognise(const Matrix& features, int num_answers) const = 0;
};

/// The profile must outlive the recogniser. `si_weight` replaces the λ of `wfst`.
std::unique_ptr<Recogniser> MakeRecogniser(const Profile& profile, Method method,
                                           std::optional<float> si_weight = std::nullopt);

/// One search of a word graph.
Recognition RecogniseWords(const TwoPassDecoders& decoders, std::unique_ptr<FrameScorer> scorer,
                           const Weights& weights, float context_share, int num_answers);

}  // namespace meant
