#include "meant/profile/calibration.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/edit_alignment.h"
#include "meant/base/logistic_regression.h"
#include "meant/base/quantile.h"

namespace meant {
namespace {

using Values = std::vector<float>;

float Logit(double probability) {
  // A list of some dozens of hypotheses can tell no finer.
  constexpr double kNearest = 1e-3;
  probability = std::clamp(probability, kNearest, 1 - kNearest);
  return static_cast<float>(std::log(probability / (1 - probability)));
}

/// Of the HMMs, as a multiple of the usual one.
float RelativeMisfit(const ConfidenceFeatures& features, const Curves& curves) {
  // Where the usual misfit is small, a multiple of it means little.
  constexpr float kSlack = 2.5F;
  return std::max((features.misfit + kSlack) / (curves.typical_misfit + kSlack), 0.1F);
}

/// The HMMs' grammar always has an answer, and they know no other speech to compare it with. Nor
/// does any enrolment hold speech from outside its grammar, so this cannot be fitted.
double InGrammar(const ConfidenceFeatures& features, const Curves& curves) {
  constexpr float kEvenMisfit = 1.4F, kSteepness = 12;
  if (curves.typical_misfit == 0) return 1;
  return 1 / (1 + std::pow(RelativeMisfit(features, curves) / kEvenMisfit, kSteepness));
}

/// For each word, in the order of kWordFeatureNames.
std::vector<Values> WordValues(const Confidences& shares, const ConfidenceFeatures& features,
                               const Curves& curves) {
  // A cost of nothing has no logarithm.
  constexpr float kLeastSound = 0.02F;
  const bool is_relative = curves.is_relative();
  const auto of_sound = [&](float sound) {
    return std::log(std::max(is_relative ? sound / curves.typical_sound : sound, 0.0F) +
                    kLeastSound);
  };
  float mean = 0;
  for (const WordFeatures& word : features.words)
    mean += word.sound / static_cast<float>(features.words.size());
  const float misfit =
      is_relative ? std::log(RelativeMisfit(features, curves)) : std::log1p(features.misfit);
  std::vector<Values> values;
  for (int i = 0; i < Size(shares.words); ++i) {
    const auto [sound, dissent, lift] = features.words[i];
    values.push_back({1, Logit(shares.words[i]), of_sound(sound), of_sound(mean), dissent,
                      is_relative ? 0 : Logit(dissent), misfit, lift});
  }
  return values;
}

std::vector<double> WordConfidences(const Confidences& shares, const ConfidenceFeatures& features,
                                    const Curves& curves) {
  return MapEach(WordValues(shares, features, curves),
                 [&](const Values& values) { return Logistic(curves.word, values); });
}

/// In the order of kSentenceFeatureNames.
Values SentenceFeatures(const Confidences& shares, const std::vector<double>& words) {
  return {1, Logit(std::accumulate(words.begin(), words.end(), 1.0, std::multiplies())),
          Logit(shares.sentence), std::log(static_cast<float>(std::max(Size(words), 1)))};
}

/// One speaker's attempts that have words, and that speaker's typical features.
struct Answered {
  Answered(const std::vector<Attempt>& all, bool is_relative) {
    Values sounds, misfits;
    for (const Attempt& each : all) {
      if (each.confidence_features.words.empty()) continue;
      attempts.push_back(&each);
      for (const WordFeatures& word : each.confidence_features.words) sounds.push_back(word.sound);
      misfits.push_back(each.confidence_features.misfit);
    }
    if (!is_relative || !IsEnough()) return;
    typical.typical_sound = Quantile(sounds, 0.5);
    typical.typical_misfit = Quantile(misfits, 0.8);
  }

  /// For a quantile to mean something.
  bool IsEnough() const { return attempts.size() >= 4; }

  std::vector<const Attempt*> attempts;
  Curves typical;
};

/// Moves `curves` from where they are. Each speaker is read by their own typical features.
void FitCurves(const std::vector<Answered>& speakers, const Curves& spreads, Curves& curves) {
  std::vector<LabelledPoint> words, sentences;
  for (const auto& [attempts, typical] : speakers) {
    for (const Attempt* each : attempts) {
      const std::vector<bool> right = SharedWords(each->hypotheses[0].words, each->said);
      const auto features =
          WordValues(SharesOf(each->hypotheses), each->confidence_features, typical);
      for (int i = 0; i < Size(features); ++i) words.push_back({features[i], right[i]});
    }
  }
  curves.word = FitLogistic(words, curves.word, spreads.word);
  for (auto [attempts, own] : speakers) {
    own.word = curves.word;
    for (const Attempt* each : attempts) {
      const Confidences shares = SharesOf(each->hypotheses);
      sentences.push_back(
          {SentenceFeatures(shares, WordConfidences(shares, each->confidence_features, own)),
           each->hypotheses[0].words == each->said});
    }
  }
  curves.sentence = FitLogistic(sentences, curves.sentence, spreads.sentence);
}

/// Adds `sign` times the weights of `other`.
void AddWeights(const Curves& other, float sign, Curves& curves) {
  for (int i = 0; i < Size(curves.word); ++i) curves.word[i] += sign * other.word[i];
  for (int i = 0; i < Size(curves.sentence); ++i) curves.sentence[i] += sign * other.sentence[i];
}

/// The same for every weight, but for the constants.
Curves Spreads(float of_constants, float of_others) {
  Curves spreads;
  for (Values* curve : {&spreads.word, &spreads.sentence}) {
    curve->assign(curve->size(), of_others);
    curve->front() = of_constants;
  }
  return spreads;
}

}  // namespace

Confidences SharesOf(const std::vector<Hypothesis>& hypotheses) {
  const std::vector<double> posteriors = PosteriorsOf(hypotheses);
  const Sentence& best = hypotheses[0].words;
  Confidences shares{std::vector<double>(best.size()), posteriors[0]};
  for (int rank = 0; rank < Size(hypotheses); ++rank) {
    const std::vector<bool> shared = SharedWords(best, hypotheses[rank].words);
    for (int i = 0; i < Size(best); ++i) {
      if (shared[i]) shares.words[i] = std::min(1.0, shares.words[i] + posteriors[rank]);
    }
  }
  return shares;
}

Curves Curves::Fit(const std::vector<std::vector<Attempt>>& speakers, bool is_relative) {
  constexpr float kVague = 3;
  std::vector<Answered> all;
  for (const std::vector<Attempt>& attempts : speakers) {
    if (Answered own(attempts, is_relative); own.IsEnough()) all.push_back(std::move(own));
  }
  Curves curves;
  if (all.empty()) return curves;
  FitCurves(all, Spreads(kVague, kVague), curves);
  curves.typical_sound =
      Quantile(MapEach(all, [](auto& own) { return own.typical.typical_sound; }), 0.5);
  curves.typical_misfit =
      Quantile(MapEach(all, [](auto& own) { return own.typical.typical_misfit; }), 0.5);
  return curves;
}

Calibration Calibration::Learn(const std::vector<Attempt>& attempts, const Curves& defaults) {
  // Speakers differ in how often they are understood, far more than in what shows it.
  constexpr float kSpreadOfConstants = 0.5F, kSpreadOfOthers = 0.08F;
  const Answered own(attempts, defaults.is_relative());
  if (!own.IsEnough()) return {};
  Curves curves = own.typical;
  AddWeights(defaults, 1, curves);
  FitCurves({own}, Spreads(kSpreadOfConstants, kSpreadOfOthers), curves);
  AddWeights(defaults, -1, curves);
  return {curves};
}

void Calibration::AllowFor(const ErrorCounts& pretrained) {
  // About that of the speakers whom the default curves are fitted to.
  constexpr double kTypicalErrorRate = 0.25;
  constexpr int kDissent = 4;
  static_assert(std::string_view(kWordFeatureNames[kDissent]) == "dissent");
  const double rate = (pretrained.errors() + 1.0) / (pretrained.reference_length() + 2);
  offsets.word[kDissent] += std::min(0.0F, Logit(rate) - Logit(kTypicalErrorRate));
}

Curves Calibration::AddedTo(Curves defaults) const {
  AddWeights(offsets, 1, defaults);
  if (offsets.typical_sound > 0) defaults.typical_sound = offsets.typical_sound;
  if (offsets.typical_misfit > 0) defaults.typical_misfit = offsets.typical_misfit;
  return defaults;
}

Confidences Curves::Apply(const std::vector<Hypothesis>& hypotheses,
                          const ConfidenceFeatures& features) const {
  const Confidences shares = SharesOf(hypotheses);
  Confidences result{WordConfidences(shares, features, *this)};
  // However well a speaker is understood, a word with a close rival is unsure.
  for (int i = 0; i < Size(result.words) && !is_relative(); ++i)
    result.words[i] = std::min(result.words[i], shares.words[i]);
  const double in_grammar = InGrammar(features, *this);
  result.sentence = in_grammar * Logistic(sentence, SentenceFeatures(shares, result.words));
  for (double& each : result.words) result.sentence = std::min(result.sentence, each *= in_grammar);
  return result;
}

void Attempt::Write(BinaryWriter& out) const {
  out.Strings(said);
  out.Int(Size(hypotheses));
  for (const Hypothesis& each : hypotheses) {
    out.Strings(each.words);
    out.Float(static_cast<float>(each.cost - hypotheses[0].cost));
  }
  for (const WordFeatures& word : confidence_features.words) out.Float(word.sound);
  out.Float(confidence_features.misfit);
}

Attempt Attempt::Read(BinaryReader& in) {
  Attempt attempt{in.Strings(), {}};
  for (int count = in.Count(); count > 0; --count)
    attempt.hypotheses.push_back({in.Strings(), in.Float()});
  auto& [words, misfit] = attempt.confidence_features;
  words.resize(attempt.hypotheses.empty() ? 0 : attempt.hypotheses[0].words.size());
  for (WordFeatures& word : words) word.sound = in.Float();
  misfit = in.Float();
  return attempt;
}

void Calibration::Write(BinaryWriter& out) const {
  out.Float(offsets.typical_sound);
  out.Float(offsets.typical_misfit);
  for (const Values* curve : {&offsets.word, &offsets.sentence}) {
    for (const float offset : *curve) out.Float(offset);
  }
}

Calibration Calibration::Read(BinaryReader& in) {
  const auto read = [&] {
    const float value = in.Float();
    in.Require(std::abs(value) < 1e4F, "a calibration is out of range");
    return value;
  };
  Curves own;
  own.typical_sound = read();
  own.typical_misfit = read();
  for (Values* curve : {&own.word, &own.sentence})
    std::generate(curve->begin(), curve->end(), read);
  return {own};
}

}  // namespace meant
