// What speaks for and against a sentence, and how much each thing counts.
#pragma once

#include <array>
#include <vector>

namespace meant {

/// Each is a cost: -ln of a probability, or of a ratio of two.
enum Feature {
  /// Each recogniser's score of the audio.
  kPretrainedFeature,
  kHmmFeature,
  /// C: that the pretrained model would hear what it did.
  kConfusionFeature,
  /// G: minus LanguageModel's lift.
  kLanguageFeature,
  /// The HMMs' score again, if the grammar is closed. They search within that themselves, and are
  /// worth more there than among any words.
  kClosedHmmFeature,
  kNumFeatures
};
constexpr std::array<const char*, kNumFeatures> kFeatureNames{"pretrained", "hmms", "confusions",
                                                              "language", "hmms_if_closed"};

/// A value, or a weight, for each feature. A sentence's probability goes as
/// exp(-weights · features).
struct Features : std::array<float, kNumFeatures> {
  Features() : array{} {}
  Features(const std::array<float, kNumFeatures>& values) : array(values) {}

  double Dot(const Features& other) const;
  Features operator+(const Features& other) const;
};

/// A hypothesis for a recording whose words are known.
struct Marked {
  Features features;
  int errors;
};
using MarkedList = std::vector<Marked>;

/// -ln of the probability that the weights give to the hypotheses with few errors. Where all are
/// wrong, it matters little which is chosen, so such a list counts for little.
double LossOf(const std::vector<MarkedList>& lists, const Features& weights);

/// A Gaussian belief about a speaker's weights. One with no spread is fixed.
struct WeightPrior {
  Features mean;
  Features spread;
};

/// The offsets from the prior's mean that make the loss and the prior's cost least.
Features FitOffsets(const std::vector<MarkedList>& lists, const WeightPrior& prior);

}  // namespace meant
