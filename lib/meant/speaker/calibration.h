// Turns what a recogniser thinks of its answer into the probability that it is right.
#pragma once

#include <array>
#include <vector>

#include "meant/base/binary.h"
#include "meant/recogniser/recogniser.h"

namespace meant {

/// Who listened, and to what. Each has its own general curves.
enum class Listening { kHmms, kOpenWhisper, kClosedWhisper };

/// An answer to speech whose words are known, by a recogniser that had not learnt from it.
struct Attempt {
  Sentence said;
  /// The best first.
  std::vector<Candidate> candidates;
  Doubts doubts{};
};

struct Confidences {
  std::vector<double> words;
  /// That the sentence is right, whole.
  double sentence = 0;
};

/// The share of the candidates' probability that has each word of the first, and that is the first.
Confidences SharesOf(const std::vector<Candidate>& candidates);

/// Logistic curves, as offsets from the general ones. The default is for an unknown speaker.
struct Calibration {
  static constexpr int kSigns = 6;
  using Curve = std::array<float, kSigns>;

  /// The speaker's usual doubts, or 0 if they are not known.
  float usual_sound = 0;
  float usual_misfit = 0;
  Curve word_offsets{};
  Curve sentence_offsets{};

  /// The offsets move against a Gaussian prior, so few attempts change little.
  static Calibration Learn(const std::vector<Attempt>& attempts, Listening listening);
  /// There must be a candidate.
  Confidences Apply(const std::vector<Candidate>& candidates, const Doubts& doubts,
                    Listening listening) const;

  void Write(BinaryWriter& out) const;
  static Calibration Read(BinaryReader& in);
};

}  // namespace meant
