#include "meant/speaker/calibration.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/decompositions.h"
#include "meant/base/quantile.h"
#include "meant/score/edit_alignment.h"
#include "meant/speaker/alternatives.h"

namespace meant {
namespace {

using Curve = Calibration::Curve;
constexpr int kSigns = Calibration::kSigns;

/// From held-out enrolment recordings of many speakers.
struct GeneralCurves {
  /// By the signs of WordSigns and SentenceSigns.
  Curve word;
  Curve sentence;
  float usual_sound;
  float usual_misfit;
  /// The odds that the grammar holds what was said are even at this many times the usual misfit,
  /// and fall with this power of it.
  float even_misfit;
  float steepness;
};

const GeneralCurves& GeneralFor(Listening listening) {
  static constexpr std::array<GeneralCurves, 3> kCurves{{
      {{-0.6F, 0.62F, -0.25F, 0.3F, 0, -0.2F}, {0, 0.35F, 0.6F, 0}, 1.8F, 5, 1.4F, 12},
      {{-0.75F, 0.21F, -0.53F, -0.4F, 0, 0}, {-0.15F, 0.55F, 0.35F, -0.25F}, 1, 0, HUGE_VALF, 1},
      {{-0.5F, 0.55F, -0.3F, -0.1F, 0, 0.2F}, {-0.7F, 0.25F, 0.55F, -0.3F}, 1, 2, 3.5F, 4},
  }};
  return kCurves[static_cast<int>(listening)];
}

/// How far a speaker's curves are expected to lie from those.
constexpr Curve kCurveSpreads{0.5F, 0.08F, 0.08F, 0.08F, 0.2F, 0.1F};

float Logit(double probability) {
  constexpr double kNearest = 1e-3;
  probability = std::clamp(probability, kNearest, 1 - kNearest);
  return static_cast<float>(std::log(probability / (1 - probability)));
}

double Logistic(const Curve& general, const Curve& offsets, const Curve& signs) {
  double sum = 0;
  for (int i = 0; i < kSigns; ++i) sum += (general[i] + offsets[i]) * signs[i];
  return 1 / (1 + std::exp(-sum));
}

/// Reads an answer's signs by one speaker's measure.
class SignReader {
 public:
  SignReader(const Calibration& own, Listening listening)
      : general_(GeneralFor(listening)),
        // Whisper's costs are probabilities already, whoever speaks.
        sound_(own.usual_sound > 0 && listening == Listening::kHmms ? own.usual_sound
                                                                    : general_.usual_sound),
        misfit_(own.usual_misfit > 0 ? own.usual_misfit : general_.usual_misfit) {}

  std::vector<Curve> WordSigns(const Confidences& shares, const Doubts& doubts) const {
    const auto sign = [&](float sound) { return std::log(std::max(sound / sound_, 0.0F) + 0.02F); };
    const float mean = std::reduce(doubts.sounds.begin(), doubts.sounds.end()) /
                       static_cast<float>(doubts.sounds.size());
    std::vector<Curve> signs;
    for (int i = 0; i < Size(shares.words); ++i)
      signs.push_back({1, Logit(shares.words[i]), sign(doubts.sounds[i]), sign(mean),
                       doubts.dissents[i], std::log(Misfit(doubts))});
    return signs;
  }

  static Curve SentenceSigns(const Confidences& shares, const std::vector<double>& words) {
    return {1, Logit(std::accumulate(words.begin(), words.end(), 1.0, std::multiplies())),
            Logit(shares.sentence), std::log(static_cast<float>(std::max(Size(words), 1)))};
  }

  /// No enrolment holds speech that is outside the grammar, so this is not learnt.
  double InGrammar(const Doubts& doubts) const {
    return 1 / (1 + std::pow(Misfit(doubts) / general_.even_misfit, general_.steepness));
  }

 private:
  float Misfit(const Doubts& doubts) const {
    // Where the usual misfit is small, a multiple of it means little.
    constexpr float kSlack = 2.5F;

    return std::max((doubts.misfit + kSlack) / (misfit_ + kSlack), 0.1F);
  }

  const GeneralCurves& general_;
  float sound_;
  float misfit_;
};

struct Outcome {
  Curve signs;
  bool is_right;
};

/// Newton's method, on a convex cost. Half steps cannot overshoot.
Curve FitOffsets(const std::vector<Outcome>& outcomes, const Curve& general) {
  constexpr int kIterations = 16;
  Curve offsets{};
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    std::array<double, kSigns> gradient{};
    DoubleMatrix curvature(kSigns, kSigns);
    for (int i = 0; i < kSigns; ++i) {
      curvature(i, i) = 1 / (kCurveSpreads[i] * kCurveSpreads[i]);
      gradient[i] = offsets[i] * curvature(i, i);
    }
    for (const auto& [signs, is_right] : outcomes) {
      const double probability = Logistic(general, offsets, signs);
      for (int i = 0; i < kSigns; ++i) {
        gradient[i] += (probability - (is_right ? 1 : 0)) * signs[i];
        for (int j = 0; j < kSigns; ++j)
          curvature(i, j) += probability * (1 - probability) * signs[i] * signs[j];
      }
    }
    const DoubleMatrix inverse = Inverse(curvature);
    for (int i = 0; i < kSigns; ++i)
      offsets[i] -= static_cast<float>(
          std::inner_product(gradient.begin(), gradient.end(), inverse.Row(i), 0.0) / 2);
  }
  return offsets;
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

Calibration Calibration::Learn(const std::vector<Attempt>& attempts, Listening listening) {
  constexpr int kLeastAttempts = 4;
  std::vector<const Attempt*> answered;
  std::vector<float> sounds, misfits;
  for (const Attempt& each : attempts) {
    if (each.doubts.sounds.empty()) continue;
    answered.push_back(&each);
    sounds.insert(sounds.end(), each.doubts.sounds.begin(), each.doubts.sounds.end());
    misfits.push_back(each.doubts.misfit);
  }
  if (Size(answered) < kLeastAttempts) return {};
  Calibration own{Quantile(sounds, 0.5), Quantile(misfits, 0.8)};
  const GeneralCurves& general = GeneralFor(listening);
  const SignReader reader(own, listening);

  std::vector<Outcome> words, sentences;
  for (const Attempt* each : answered) {
    const std::vector<bool> right = SharedWords(each->candidates[0].words, each->said);
    const std::vector<Curve> signs = reader.WordSigns(SharesOf(each->candidates), each->doubts);
    for (int i = 0; i < Size(signs); ++i) words.push_back({signs[i], right[i]});
  }
  own.word_offsets = FitOffsets(words, general.word);
  for (const Attempt* each : answered) {
    const Confidences shares = SharesOf(each->candidates);
    const auto probabilities = MapEach(
        reader.WordSigns(shares, each->doubts),
        [&](const Curve& signs) { return Logistic(general.word, own.word_offsets, signs); });
    sentences.push_back({SignReader::SentenceSigns(shares, probabilities),
                         each->candidates[0].words == each->said});
  }
  own.sentence_offsets = FitOffsets(sentences, general.sentence);
  return own;
}

Confidences Calibration::Apply(const std::vector<Candidate>& candidates, const Doubts& doubts,
                               Listening listening) const {
  const GeneralCurves& general = GeneralFor(listening);
  const SignReader reader(*this, listening);
  const Confidences shares = SharesOf(candidates);
  Confidences result{MapEach(reader.WordSigns(shares, doubts), [&](const Curve& signs) {
    return Logistic(general.word, word_offsets, signs);
  })};
  const double in_grammar = reader.InGrammar(doubts);
  result.sentence = in_grammar * Logistic(general.sentence, sentence_offsets,
                                          SignReader::SentenceSigns(shares, result.words));
  for (double& word : result.words) result.sentence = std::min(result.sentence, word *= in_grammar);
  return result;
}

void Calibration::Write(BinaryWriter& out) const {
  out.Float(usual_sound);
  out.Float(usual_misfit);
  for (const Curve& curve : {word_offsets, sentence_offsets}) {
    for (const float offset : curve) out.Float(offset);
  }
}

Calibration Calibration::Read(BinaryReader& in) {
  const auto read = [&] {
    const float value = in.Float();
    in.Require(std::abs(value) < 1e4F, "a calibration is out of range");
    return value;
  };
  Calibration own{read(), read()};
  for (Curve* curve : {&own.word_offsets, &own.sentence_offsets})
    std::generate(curve->begin(), curve->end(), read);
  return own;
}

}  // namespace meant
