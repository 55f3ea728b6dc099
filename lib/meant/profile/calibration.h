// Turns what a recogniser thinks of its answer into the probability that it is right.
#pragma once

#include <array>
#include <vector>

#include "meant/base/binary.h"
#include "meant/recogniser/recogniser.h"
#include "meant/score/error_counts.h"

namespace meant {

/// An answer to speech whose words are known, by a recogniser that had not learnt from it.
struct Attempt {
  Sentence said;
  /// The best first.
  std::vector<Hypothesis> hypotheses;
  ConfidenceFeatures confidence_features{};

  ErrorCounts errors() const { return ErrorsOfBest(said, hypotheses); }
  /// With only what the HMMs give.
  void Write(BinaryWriter& out) const;
  static Attempt Read(BinaryReader& in);
};

struct Confidences {
  std::vector<double> words;
  /// That the sentence is right, whole.
  double sentence = 0;
};

/// The share of the hypotheses' probability that has each word of the first, and that is the first.
Confidences SharesOf(const std::vector<Hypothesis>& hypotheses);

inline constexpr std::array kWordFeatureNames{"constant", "share",        "sound",  "mean_sound",
                                              "dissent",  "dissent_odds", "misfit", "lift"};
inline constexpr std::array kSentenceFeatureNames{"constant", "words", "share", "length"};

/// Two logistic curves, with a weight for each of those features.
struct Curves {
  std::vector<float> word = std::vector<float>(kWordFeatureNames.size());
  std::vector<float> sentence = std::vector<float>(kSentenceFeatureNames.size());
  /// The HMMs' features are on a scale of each speaker's own, so they count as multiples of these.
  /// Both are 0 for a Rescorer, whose features are probabilities already.
  float typical_sound = 0;
  float typical_misfit = 0;

  /// For a speaker of whom nothing is known, from the attempts of many.
  static Curves Fit(const std::vector<std::vector<Attempt>>& speakers, bool is_relative);

  bool is_relative() const { return typical_sound > 0; }
  /// There must be a hypothesis.
  Confidences Apply(const std::vector<Hypothesis>& hypotheses,
                    const ConfidenceFeatures& features) const;
};

/// One speaker's curves, as offsets from the default ones. The default is for an unknown speaker.
struct Calibration {
  /// Its typical features are the speaker's own, or 0 if they are not known.
  Curves offsets;

  /// The offsets move against a Gaussian prior, so few attempts change little.
  static Calibration Learn(const std::vector<Attempt>& attempts, const Curves& defaults);
  /// A word that overrules the pretrained model is right only where that is wrong. Where it seldom
  /// is, too few attempts overrule it to show so; this takes its own errors into account.
  void AllowFor(const ErrorCounts& pretrained);
  Curves AddedTo(Curves defaults) const;

  void Write(BinaryWriter& out) const;
  static Calibration Read(BinaryReader& in);
};

}  // namespace meant
