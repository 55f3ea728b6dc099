#include "meant/companions/keypad/sound_classifier.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "meant/base/archive.h"
#include "meant/base/parallel.h"
#include "meant/hmm/acoustic/gmm_scorer.h"

namespace meant {
namespace {

constexpr const char* kClassifierKind = "sound classifier";

bool IsLeftToRight(const Transitions& transitions) {
  for (int from = 0; from < kHmmStates; ++from) {
    for (int to = 0; to < kHmmStates; ++to) {
      const float value = transitions[from][to];
      if (!(to < from ? value == 0 : value > 0 && value <= 1)) return false;
    }
  }
  return true;
}

}  // namespace

std::vector<std::string> SevenVowels() { return {"UW", "OW", "IY", "AE", "AO", "EY", "AY"}; }

std::string SoundClassifier::Bytes() const {
  ArchiveWriter archive(kClassifierKind, kFormatVersion);
  front_end.Write(archive.Section("front end"));
  archive.Section("sounds").Strings(sounds);
  archive.Section("transitions").Array(transitions);
  gmms.Write(archive.Section("gmms"));
  return archive.Bytes();
}

SoundClassifier SoundClassifier::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, kClassifierKind, kFormatVersion);
  BinaryReader front = archive.Section("front end"), in = archive.Section("gmms");
  SoundClassifier classifier{FrontEnd::Read(front), archive.Section("sounds").Strings(),
                             archive.Section("transitions").Array<Transitions>(), GmmSet::Read(in)};
  const std::vector<std::string>& names = classifier.sounds;
  const int count = Size(names);
  in.Require(count >= 2 && count <= kMostSounds &&
                 Size(std::set<std::string>(names.begin(), names.end())) == count,
             "it has no proper list of sounds");
  in.Require(Size(classifier.transitions) == count &&
                 classifier.gmms.num_pdfs() == kHmmStates * count &&
                 classifier.gmms.dimension() == classifier.front_end.dimension(),
             "its HMMs do not fit its sounds and features");
  in.Require(Every(classifier.transitions, IsLeftToRight), "a transition is impossible");
  return classifier;
}

std::vector<float> SoundScorer::Costs(const Matrix& cepstra) const {
  constexpr double kMostCost = 1e6;  // Also for what is not a number.
  GmmScorer scorer(gmms_, classifier_.front_end.Features(cepstra));
  std::vector<float> costs(classifier_.sounds.size());
  for (int sound = 0; sound < Size(costs); ++sound) {
    const double log_likelihood =
        SkipLogLikelihood(classifier_.transitions[sound], StateCosts(scorer, sound * kHmmStates));
    const double cost = -log_likelihood / cepstra.rows();
    costs[sound] = static_cast<float>(std::abs(cost) < kMostCost ? cost : kMostCost);
  }
  const float least = *std::min_element(costs.begin(), costs.end());
  for (float& cost : costs) cost -= least;
  return costs;
}

std::vector<std::vector<float>> ScoreTakes(const SoundClassifier& classifier,
                                           const std::vector<SoundTake>& takes) {
  const SoundScorer scorer(classifier);
  return ParallelMap(Size(takes), [&](int i) { return scorer.Costs(takes[i].cepstra); });
}

ConfusionCounts CountSounds(const ConfusionPhones& phones, const std::vector<SoundTake>& takes,
                            const std::vector<std::vector<float>>& costs) {
  ConfusionCounts counts(phones);
  for (int i = 0; i < Size(takes); ++i) {
    counts.Add(
        {{phones.intended.Find(takes[i].sound).value(), kFirstSpeechPhone + ArgMin(costs[i])}});
  }
  return counts;
}

}  // namespace meant
