#include "meant/speaker/calibration.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/edit_alignment.h"
#include "meant/base/logistic_regression.h"
#include "meant/base/quantile.h"
#include "meant/speaker/alternatives.h"
#include "meant/speaker/default_weights.h"

namespace meant {
namespace {

using Values = std::vector<float>;

const Curves& DefaultCurves(Listening listening) {
  const DefaultWeights& defaults = DefaultWeights::Shipped();
  return listening == Listening::kHmms ? defaults.hmm_curves : defaults.rescored_curves;
}

float Logit(double probability) {
  // A list of some dozens of candidates can tell no finer.
  constexpr double kNearest = 1e-3;
  probability = std::clamp(probability, kNearest, 1 - kNearest);
  return static_cast<float>(std::log(probability / (1 - probability)));
}

/// Of the HMMs, as a multiple of the usual one.
float RelativeMisfit(const Doubts& doubts, const Curves& curves) {
  // Where the usual misfit is small, a multiple of it means little.
  constexpr float kSlack = 2.5F;
  return std::max((doubts.misfit + kSlack) / (curves.usual_misfit + kSlack), 0.1F);
}

/// The HMMs' grammar always has an answer, and they know no other speech to compare it with. Nor
/// does any enrolment hold speech from outside its grammar, so this cannot be fitted.
double InGrammar(const Doubts& doubts, const Curves& curves) {
  constexpr float kEvenMisfit = 1.4F, kSteepness = 12;
  if (curves.usual_misfit == 0) return 1;
  return 1 / (1 + std::pow(RelativeMisfit(doubts, curves) / kEvenMisfit, kSteepness));
}

/// For each word, in the order of kWordFeatureNames.
std::vector<Values> WordFeatures(const Confidences& shares, const Doubts& doubts,
                                 const Curves& curves) {
  // A cost of nothing has no logarithm.
  constexpr float kLeastSound = 0.02F;
  const bool is_relative = curves.usual_sound > 0;
  const auto of_sound = [&](float sound) {
    return std::log(std::max(is_relative ? sound / curves.usual_sound : sound, 0.0F) + kLeastSound);
  };
  const auto words = static_cast<float>(doubts.sounds.size());
  const float mean = std::reduce(doubts.sounds.begin(), doubts.sounds.end()) / words;
  const float misfit =
      is_relative ? std::log(RelativeMisfit(doubts, curves)) : std::log1p(doubts.misfit);
  std::vector<Values> features;
  for (int i = 0; i < Size(shares.words); ++i) {
    features.push_back({1, Logit(shares.words[i]), of_sound(doubts.sounds[i]), of_sound(mean),
                        doubts.dissents[i], misfit, doubts.lift / words});
  }
  return features;
}

std::vector<double> WordConfidences(const Confidences& shares, const Doubts& doubts,
                                    const Curves& curves) {
  return MapEach(WordFeatures(shares, doubts, curves),
                 [&](const Values& features) { return Logistic(curves.word, features); });
}

/// In the order of kSentenceFeatureNames.
Values SentenceFeatures(const Confidences& shares, const std::vector<double>& words) {
  return {1, Logit(std::accumulate(words.begin(), words.end(), 1.0, std::multiplies())),
          Logit(shares.sentence), std::log(static_cast<float>(std::max(Size(words), 1)))};
}

/// One speaker's attempts that have words, and that speaker's usual doubts.
struct Answered {
  Answered(const std::vector<Attempt>& all, Listening listening) {
    Values sounds, misfits;
    for (const Attempt& each : all) {
      if (each.doubts.sounds.empty()) continue;
      attempts.push_back(&each);
      sounds.insert(sounds.end(), each.doubts.sounds.begin(), each.doubts.sounds.end());
      misfits.push_back(each.doubts.misfit);
    }
    if (listening != Listening::kHmms || !IsEnough()) return;
    usual.usual_sound = Quantile(sounds, 0.5);
    usual.usual_misfit = Quantile(misfits, 0.8);
  }

  /// For a quantile to mean something.
  bool IsEnough() const { return attempts.size() >= 4; }

  std::vector<const Attempt*> attempts;
  Curves usual;
};

/// Moves `curves` from where they are. Each speaker is read by their own usual doubts.
void FitCurves(const std::vector<Answered>& speakers, const Curves& spreads, Curves& curves) {
  std::vector<LabelledPoint> words, sentences;
  for (const auto& [attempts, usual] : speakers) {
    for (const Attempt* each : attempts) {
      const std::vector<bool> right = SharedWords(each->candidates[0].words, each->said);
      const auto features = WordFeatures(SharesOf(each->candidates), each->doubts, usual);
      for (int i = 0; i < Size(features); ++i) words.push_back({features[i], right[i]});
    }
  }
  curves.word = FitLogistic(words, curves.word, spreads.word);
  for (auto [attempts, own] : speakers) {
    own.word = curves.word;
    for (const Attempt* each : attempts) {
      const Confidences shares = SharesOf(each->candidates);
      sentences.push_back({SentenceFeatures(shares, WordConfidences(shares, each->doubts, own)),
                           each->candidates[0].words == each->said});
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

Confidences SharesOf(const std::vector<Candidate>& candidates) {
  const Alternatives alternatives = WithProbabilities(candidates);
  const Sentence& best = candidates[0].words;
  Confidences shares{std::vector<double>(best.size()), alternatives[0].probability};
  for (int rank = 0; rank < Size(candidates); ++rank) {
    const std::vector<bool> shared = SharedWords(best, candidates[rank].words);
    for (int i = 0; i < Size(best); ++i) {
      if (shared[i])
        shares.words[i] = std::min(1.0, shares.words[i] + alternatives[rank].probability);
    }
  }
  return shares;
}

Curves Curves::Fit(const std::vector<std::vector<Attempt>>& speakers, Listening listening) {
  constexpr float kVague = 3;
  std::vector<Answered> all;
  for (const std::vector<Attempt>& attempts : speakers) {
    if (Answered own(attempts, listening); own.IsEnough()) all.push_back(std::move(own));
  }
  Curves curves;
  if (all.empty()) return curves;
  FitCurves(all, Spreads(kVague, kVague), curves);
  curves.usual_sound = Quantile(MapEach(all, [](auto& own) { return own.usual.usual_sound; }), 0.5);
  curves.usual_misfit =
      Quantile(MapEach(all, [](auto& own) { return own.usual.usual_misfit; }), 0.5);
  return curves;
}

Calibration Calibration::Learn(const std::vector<Attempt>& attempts, Listening listening) {
  // Speakers differ in how often they are understood, far more than in what shows it.
  constexpr float kSpreadOfConstants = 0.5F, kSpreadOfOthers = 0.08F;
  const Answered own(attempts, listening);
  if (!own.IsEnough()) return {};
  Curves curves = own.usual;
  AddWeights(DefaultCurves(listening), 1, curves);
  FitCurves({own}, Spreads(kSpreadOfConstants, kSpreadOfOthers), curves);
  AddWeights(DefaultCurves(listening), -1, curves);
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

Confidences Calibration::Apply(const std::vector<Candidate>& candidates, const Doubts& doubts,
                               Listening listening) const {
  Curves curves = DefaultCurves(listening);
  AddWeights(offsets, 1, curves);
  if (offsets.usual_sound > 0) curves.usual_sound = offsets.usual_sound;
  if (offsets.usual_misfit > 0) curves.usual_misfit = offsets.usual_misfit;
  const Confidences shares = SharesOf(candidates);
  Confidences result{WordConfidences(shares, doubts, curves)};
  // However well a speaker is understood, a word with a close rival is unsure.
  for (int i = 0; i < Size(result.words) && listening == Listening::kRescored; ++i)
    result.words[i] = std::min(result.words[i], shares.words[i]);
  const double in_grammar = InGrammar(doubts, curves);
  result.sentence = in_grammar * Logistic(curves.sentence, SentenceFeatures(shares, result.words));
  for (double& word : result.words) result.sentence = std::min(result.sentence, word *= in_grammar);
  return result;
}

ErrorCounts Attempt::errors() const {
  return CountErrors(said, candidates.empty() ? Sentence() : candidates[0].words);
}

void Attempt::Write(BinaryWriter& out) const {
  out.Strings(said);
  out.Int(Size(candidates));
  for (const Candidate& each : candidates) {
    out.Strings(each.words);
    out.Float(static_cast<float>(each.cost - candidates[0].cost));
  }
  out.Array(doubts.sounds);
  out.Array(doubts.dissents);
  out.Float(doubts.misfit);
}

Attempt Attempt::Read(BinaryReader& in) {
  Attempt attempt{in.Strings(), {}};
  for (int count = in.Count(); count > 0; --count)
    attempt.candidates.push_back({in.Strings(), in.Float()});
  attempt.doubts = {in.Array<float>(), in.Array<float>(), in.Float()};
  const std::size_t words = attempt.candidates.empty() ? 0 : attempt.candidates[0].words.size();
  in.Require(attempt.doubts.sounds.size() == words && attempt.doubts.dissents.size() == words,
             "an attempt's doubts do not fit its words");
  return attempt;
}

void Calibration::Write(BinaryWriter& out) const {
  out.Float(offsets.usual_sound);
  out.Float(offsets.usual_misfit);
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
  own.usual_sound = read();
  own.usual_misfit = read();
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
