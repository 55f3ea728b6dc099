#include "meant/commands/command_matcher.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "meant/base/multiply.h"
#include "meant/features/deltas.h"
#include "meant/search/dtw.h"

namespace meant {
namespace {

constexpr float kBand = 0.4F;
constexpr float kNearestShare = 0.65F;
/// Leaving out a frame of silence costs as much as matching an unrelated one, and a loud frame
/// costs more. Were it cheaper, a word would match any other that holds part of it.
constexpr float kSilentOmission = 1;
constexpr float kOmissionPerLogEnergy = 0.05F;
constexpr float kSilentLogEnergy = -9;

}  // namespace

CommandMatcher::CommandMatcher(const CommandTemplates& templates) : templates_(templates) {
  for (const SpokenCommand& command : templates.commands) {
    patterns_.push_back(MapEach(command.takes, [&](auto& take) { return PatternOf(take); }));
  }
}

CommandMatcher::Pattern CommandMatcher::PatternOf(const Matrix& cepstra) const {
  Pattern pattern{ApplyAffine(templates_.transform, AddDeltas(cepstra, 1)), {}};
  const int dimension = pattern.frames.cols();
  for (int t = 0; t < cepstra.rows(); ++t) {
    // Noise and a tired voice flatten the spectrum, which shortens a frame more than it turns it.
    float* frame = pattern.frames.Row(t);
    const float scale = 1 / std::sqrt(Dot(frame, frame, dimension) + 1e-12F);
    for (int i = 0; i < dimension; ++i) frame[i] *= scale;
    const float loudness = std::max(cepstra(t, 0) - kSilentLogEnergy, 0.0F);
    pattern.omission.push_back(kSilentOmission + kOmissionPerLogEnergy * loudness);
  }
  return pattern;
}

std::vector<float> CommandMatcher::Distances(const Matrix& cepstra, const Matrix& left_out) const {
  std::vector<float> distances(patterns_.size(), std::numeric_limits<float>::infinity());
  if (cepstra.empty()) return distances;
  const Pattern heard = PatternOf(cepstra);
  for (int command = 0; command < Size(patterns_); ++command) {
    std::vector<float> from_takes;
    for (int take = 0; take < Size(patterns_[command]); ++take) {
      if (templates_.commands[command].takes[take] == left_out) continue;
      const Pattern& known = patterns_[command][take];
      from_takes.push_back(
          DtwDistance(heard.frames, known.frames, {kBand, heard.omission, known.omission}));
    }
    if (from_takes.empty()) continue;
    std::sort(from_takes.begin(), from_takes.end());
    const float second = from_takes[from_takes.size() > 1 ? 1 : 0];
    distances[command] = kNearestShare * from_takes[0] + (1 - kNearestShare) * second;
  }
  return distances;
}

std::optional<int> CommandMatcher::Recognise(const Matrix& cepstra, float tolerance) const {
  if (cepstra.empty()) return std::nullopt;
  const std::vector<float> distances = Distances(cepstra);
  const int nearest = ArgMin(distances);
  if (distances[nearest] > tolerance * templates_.commands[nearest].threshold) return std::nullopt;
  return nearest;
}

}  // namespace meant
