#include "meant/hmm/phrase_templates.h"

#include <algorithm>
#include <cmath>

#include "meant/base/multiply.h"
#include "meant/features/dtw.h"
#include "meant/features/front_end.h"

namespace meant {
namespace {

constexpr float kBand = 0.4F;
/// Of leaving out a frame at either end: nearly the distance between unrelated frames.
constexpr float kOmission = 1.25F;
/// The second nearest take has the rest, so one odd take does not decide.
constexpr float kNearestShare = 0.65F;
/// The acoustic cost of a unit of distance, for each frame.
constexpr float kCostOfDistance = 40;

}  // namespace

/// Frames of length one, since noise shortens a frame more than it turns it.
Matrix PhraseTemplates::Pattern(const Matrix& features) const {
  Matrix pattern = ApplyAffine(transform_, features);
  for (int t = 0; t < pattern.rows(); ++t) {
    float* frame = pattern.Row(t);
    const float scale = 1 / std::sqrt(Dot(frame, frame, pattern.cols()) + 1e-9F);
    for (int i = 0; i < pattern.cols(); ++i) frame[i] *= scale;
  }
  return pattern;
}

void PhraseTemplates::Add(const Sentence& words, const Matrix& features) {
  takes_[words].push_back(Pattern(features));
}

float PhraseTemplates::Distance(const Matrix& pattern, const Sentence& words) const {
  std::vector<float> distances;
  for (const Matrix& take : takes_.at(words)) {
    distances.push_back(DtwDistance(
        pattern, take,
        {kBand, std::vector(pattern.rows(), kOmission), std::vector(take.rows(), kOmission)}));
  }
  std::sort(distances.begin(), distances.end());
  return kNearestShare * distances[0] +
         (1 - kNearestShare) * distances[distances.size() > 1 ? 1 : 0];
}

void PhraseTemplates::Rescore(const Matrix& features, float acoustic_scale,
                              std::vector<Hypothesis>& answers) const {
  if (answers.size() < 2 || !Has(answers[0].words)) return;
  const Matrix pattern = Pattern(features);
  const float first = Distance(pattern, answers[0].words);
  for (int rank = 1; rank < Size(answers); ++rank) {
    Hypothesis& answer = answers[rank];
    if (!Has(answer.words)) continue;
    double further = Distance(pattern, answer.words) - first;
    if (rank >= kMostRescored) further = std::max(further, 0.0);
    answer.template_cost = further * kCostOfDistance * pattern.rows();
    answer.acoustic_cost += answer.template_cost;
    answer.cost += acoustic_scale * answer.template_cost;
  }
  std::stable_sort(answers.begin(), answers.end(),
                   [](const Hypothesis& a, const Hypothesis& b) { return a.cost < b.cost; });
}

}  // namespace meant
