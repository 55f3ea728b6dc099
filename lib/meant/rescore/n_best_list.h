#pragma once

#include <array>
#include <vector>

#include "meant/base/binary.h"
#include "meant/recogniser/recogniser.h"
#include "meant/rescore/language_model.h"
#include "meant/score/weight_fitting.h"

namespace meant {

/// Each is a cost: -ln of a probability, or of a ratio of two.
enum Feature {
  /// C: that the pretrained models would hear what they did.
  kConfusionFeature,
  /// G: minus LanguageModel's lift.
  kLanguageFeature,
  /// The HMMs' score of the audio; and that again, if the grammar is closed. They are worth
  /// more there than among any words.
  kHmmFeature,
  kClosedHmmFeature,
  /// From here on, each pretrained model's score.
  kFirstModelFeature
};
constexpr std::array<const char*, kFirstModelFeature> kFeatureNames{"confusions", "language",
                                                                    "hmms", "hmms_if_closed"};

/// Weights under which the costs of so many models are added, and nothing else counts.
FeatureVector ModelsAlone(int models);

struct NBestEntry {
  /// Sets all that depends on G.
  void Judge(const LanguageModel& language);
  int models() const { return Size(word_costs); }
  double Cost(const FeatureVector& weights) const {
    return WeightedSum(weights, features) - recall;
  }

  Sentence words;
  std::string written{};
  FeatureVector features{};
  /// By each model, of each word.
  std::vector<std::vector<float>> word_costs{};
  /// A bit for each model that proposed it. With none, the corrector or the HMMs did.
  int proposers = 0;
  /// If not, a closed grammar forbids it. It is never chosen, but it casts doubt on what is.
  bool is_allowed = true;
  /// For each word, whether G lifts its opposites as much; see Contrasts.
  std::vector<bool> has_contrast{};
  /// Its lift from the SoundMemory.
  float recall = 0;
};

/// What one stretch of speech may have meant.
struct NBestList {
  /// The allowed hypotheses with their costs, the best first, and what speaks for that one.
  struct Verdict {
    std::vector<Hypothesis> hypotheses;
    ConfidenceFeatures confidence_features;
  };

  /// The cheapest that is allowed, or null.
  const NBestEntry* Best(const FeatureVector& weights) const;
  Verdict Weigh(const FeatureVector& weights) const;
  /// The allowed entries.
  MarkedList Mark(const Sentence& said) const;
  /// Moves the models' joint best of their own proposals to the front.
  void PutHeardFirst();
  /// Nearly the list that these models would have made without the others.
  NBestList OfModels(const std::vector<int>& models) const;

  /// Without what NBestEntry::Judge sets, the recall, or how the words are written.
  void Write(BinaryWriter& out) const;
  static NBestList Read(BinaryReader& in, int models);

  /// The first is what the pretrained models heard.
  std::vector<NBestEntry> entries;
};

}  // namespace meant
