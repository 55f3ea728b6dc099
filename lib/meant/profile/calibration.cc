#include "meant/profile/calibration.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/edit_alignment.h"
#include "meant/base/logistic_regression.h"
#include "meant/base/quantile.h"
#include "meant/profile/default_weights.h"

namespace meant {
namespace {

using Values = std::vector<float>;

const Curves& DefaultCurves(SystemKind kind) {
  const DefaultWeights& defaults = DefaultWeights::Shipped();
  return kind == SystemKind::kHmms ? defaults.hmm_curves : defaults.rescored_curves;
}

float Logit(double probability) {
  // A list of some dozens of hypotheses can tell no finer.
  constexpr double kNearest = 1e-3;
  probability = std::clamp(probability, kNearest, 1 - kNearest);
  return static_cast<float>(std::log(probability / (1 - probability)));
}

/// Of the HMMs, as a multiple of the usual one.
float RelativeMisfit(const ConfidenceFeatures& confidence_features, const Curves& curves) {
  // Where the usual misfit is small, a multiple of it means little.
  constexpr float kSlack = 2.5F;
  return std::max((confidence_features.misfit + kSlack) / (curves.typical_misfit + kSlack), 0.1F);
}

/// The HMMs' grammar always has an answer, and they know no other speech to compare it with. Nor
/// does any enrolment hold speech from outside its grammar, so this cannot be fitted.
double InGrammar(const ConfidenceFeatures& confidence_features, const Curves& curves) {
  constexpr float kEvenMisfit = 1.4F, kSteepness = 12;
  if (curves.typical_misfit == 0) return 1;
  return 1 / (1 + std::pow(RelativeMisfit(confidence_features, curves) / kEvenMisfit, kSteepness));
}

/// For each word, in the order of kWordFeatureNames.
std::vector<Values> WordFeatures(const Confidences& shares,
                                 const ConfidenceFeatures& confidence_features,
                                 const Curves& curves) {
  // A cost of nothing has no logarithm.
  constexpr float kLeastSound = 0.02F;
  const bool is_relative = curves.typical_sound > 0;
  const auto of_sound = [&](float sound) {
    return std::log(std::max(is_relative ? sound / curves.typical_sound : sound, 0.0F) +
                    kLeastSound);
  };
  const auto words = static_cast<float>(confidence_features.sounds.size());
  const float mean =
      std::reduce(confidence_features.sounds.begin(), confidence_features.sounds.end()) / words;
  const float misfit = is_relative ? std::log(RelativeMisfit(confidence_features, curves))
                                   : std::log1p(confidence_features.misfit);
  std::vector<Values> features;
  for (int i = 0; i < Size(shares.words); ++i) {
    features.push_back({1, Logit(shares.words[i]), of_sound(confidence_features.sounds[i]),
                        of_sound(mean), confidence_features.dissents[i], misfit,
                        confidence_features.lift / words});
  }
  return features;
}

std::vector<double> WordConfidences(const Confidences& shares,
                                    const ConfidenceFeatures& confidence_features,
                                    const Curves& curves) {
  return MapEach(WordFeatures(shares, confidence_features, curves),
                 [&](const Values& features) { return Logistic(curves.word, features); });
}

/// In the order of kSentenceFeatureNames.
Values SentenceFeatures(const Confidences& shares, const std::vector<double>& words) {
  return {1, Logit(std::accumulate(words.begin(), words.end(), 1.0, std::multiplies())),
          Logit(shares.sentence), std::log(static_cast<float>(std::max(Size(words), 1)))};
}

/// One speaker's attempts that have words, and that speaker's usual doubts.
struct Answered {
  Answered(const std::vector<Attempt>& all, SystemKind kind) {
    Values sounds, misfits;
    for (const Attempt& each : all) {
      if (each.confidence_features.sounds.empty()) continue;
      attempts.push_back(&each);
      sounds.insert(sounds.end(), each.confidence_features.sounds.begin(),
                    each.confidence_features.sounds.end());
      misfits.push_back(each.confidence_features.misfit);
    }
    if (kind != SystemKind::kHmms || !IsEnough()) return;
    typical.typical_sound = Quantile(sounds, 0.5);
    typical.typical_misfit = Quantile(misfits, 0.8);
  }

  /// For a quantile to mean something.
  bool IsEnough() const { return attempts.size() >= 4; }

  std::vector<const Attempt*> attempts;
  Curves typical;
};

/// Moves `curves` from where they are. Each speaker is read by their own usual doubts.
void FitCurves(const std::vector<Answered>& speakers, const Curves& spreads, Curves& curves) {
  std::vector<LabelledPoint> words, sentences;
  for (const auto& [attempts, typical] : speakers) {
    for (const Attempt* each : attempts) {
      const std::vector<bool> right = SharedWords(each->hypotheses[0].words, each->said);
      const auto features =
          WordFeatures(SharesOf(each->hypotheses), each->confidence_features, typical);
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

Curves Curves::Fit(const std::vector<std::vector<Attempt>>& speakers, SystemKind kind) {
  constexpr float kVague = 3;
  std::vector<Answered> all;
  for (const std::vector<Attempt>& attempts : speakers) {
    if (Answered own(attempts, kind); own.IsEnough()) all.push_back(std::move(own));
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

Calibration Calibration::Learn(const std::vector<Attempt>& attempts, SystemKind kind) {
  // Speakers differ in how often they are understood, far more than in what shows it.
  constexpr float kSpreadOfConstants = 0.5F, kSpreadOfOthers = 0.08F;
  const Answered own(attempts, kind);
  if (!own.IsEnough()) return {};
  Curves curves = own.typical;
  AddWeights(DefaultCurves(kind), 1, curves);
  FitCurves({own}, Spreads(kSpreadOfConstants, kSpreadOfOthers), curves);
  AddWeights(DefaultCurves(kind), -1, curves);
  return {curves};
}

void Calibration::AllowFor(const ErrorCounts& pretrained) {
  // About that of the speakers whom the default curves are fitted to.
  constexpr double kUsualErrorRate = 0.25;
  constexpr int kDissent = 4;
  static_assert(std::string_view(kWordFeatureNames[kDissent]) == "dissent");
  const double rate = (pretrained.errors() + 1.0) / (pretrained.reference_length() + 2);
  offsets.word[kDissent] += std::min(0.0F, Logit(rate) - Logit(kUsualErrorRate));
}

Confidences Calibration::Apply(const std::vector<Hypothesis>& hypotheses,
                               const ConfidenceFeatures& confidence_features,
                               SystemKind kind) const {
  Curves curves = DefaultCurves(kind);
  AddWeights(offsets, 1, curves);
  if (offsets.typical_sound > 0) curves.typical_sound = offsets.typical_sound;
  if (offsets.typical_misfit > 0) curves.typical_misfit = offsets.typical_misfit;
  const Confidences shares = SharesOf(hypotheses);
  Confidences result{WordConfidences(shares, confidence_features, curves)};
  // However well a speaker is understood, a word with a close rival is unsure.
  for (int i = 0; i < Size(result.words) && kind == SystemKind::kRescored; ++i)
    result.words[i] = std::min(result.words[i], shares.words[i]);
  const double in_grammar = InGrammar(confidence_features, curves);
  result.sentence = in_grammar * Logistic(curves.sentence, SentenceFeatures(shares, result.words));
  for (double& word : result.words) result.sentence = std::min(result.sentence, word *= in_grammar);
  return result;
}

ErrorCounts Attempt::errors() const {
  return CountErrors(said, hypotheses.empty() ? Sentence() : hypotheses[0].words);
}

void Attempt::Write(BinaryWriter& out) const {
  out.Strings(said);
  out.Int(Size(hypotheses));
  for (const Hypothesis& each : hypotheses) {
    out.Strings(each.words);
    out.Float(static_cast<float>(each.cost - hypotheses[0].cost));
  }
  out.Array(confidence_features.sounds);
  out.Array(confidence_features.dissents);
  out.Float(confidence_features.misfit);
}

Attempt Attempt::Read(BinaryReader& in) {
  Attempt attempt{in.Strings(), {}};
  for (int count = in.Count(); count > 0; --count)
    attempt.hypotheses.push_back({in.Strings(), in.Float()});
  attempt.confidence_features = {in.Array<float>(), in.Array<float>(), in.Float()};
  const std::size_t words = attempt.hypotheses.empty() ? 0 : attempt.hypotheses[0].words.size();
  in.Require(attempt.confidence_features.sounds.size() == words &&
                 attempt.confidence_features.dissents.size() == words,
             "an attempt's doubts do not fit its words");
  return attempt;
}

void Calibration::Write(BinaryWriter& out) const {
  out.Float(offsets.typical_sound);
  out.Float(offsets.typical_misfit);
  for (const Values* curve : {&offsets.word, &offsets.sentence}) {
    for (const float offset : *curve) out.Float(offset);
  }
}

Calibration Calibration::Read(BinaryReader& in, int version) {
  constexpr int kOffsetsOfVersionTwo = 12;
  const auto read = [&] {
    const float value = in.Float();
    in.Require(std::abs(value) < 1e4F, "a calibration is out of range");
    return value;
  };
  Curves own;
  own.typical_sound = read();
  own.typical_misfit = read();
  if (version < 3) {
    // They are offsets from other curves than today's.
    for (int n = 0; n < kOffsetsOfVersionTwo; ++n) read();
    return {own};
  }
  for (Values* curve : {&own.word, &own.sentence})
    std::generate(curve->begin(), curve->end(), read);
  return {own};
}

}  // namespace meant
