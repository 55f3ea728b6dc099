#include "meant/companions/commands/command_matcher.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "meant/base/multiply.h"
#include "meant/features/deltas.h"
#include "meant/features/dtw.h"

namespace meant {
namespace {

constexpr float kBand = 0.4F;
constexpr float kNearestShare = 0.65F;
/// Leaving out a frame of silence costs as much as matching an unrelated one, and a loud frame
/// costs more. Were it cheaper, a word would match any other that holds part of it.
constexpr float kSilentOmission = 1;
constexpr float kOmissionPerLogEnergy = 0.05F;
constexpr float kSilentLogEnergy = -9;
constexpr float kFeatureOmission = 1.3F;

/// Noise and a tired voice flatten the spectrum, which shortens a frame more than it turns it.
Matrix AtLengthOne(Matrix frames) {
  for (int t = 0; t < frames.rows(); ++t) {
    const Span<float> frame(frames.Row(t), frames.cols());
    const float scale = 1 / std::sqrt(Dot(frame.data(), frame.data(), Size(frame)) + 1e-12F);
    for (float& value : frame) value *= scale;
  }
  return frames;
}

}  // namespace

CommandMatcher::CommandMatcher(const CommandTemplates& templates, bool blends)
    : templates_(templates) {
  if (templates.features) network_.emplace(templates.features->network);
  for (const SpokenCommand& command : templates.commands) {
    patterns_.push_back(MapEach(command.takes, [&](auto& take) { return ViewsOf(take); }));
    if (blends && network_) Blend(patterns_.back());
  }
}

CommandMatcher::Views CommandMatcher::ViewsOf(const CommandTake& take) const {
  Views views{{AtLengthOne(ApplyAffine(templates_.transform, AddDeltas(take.cepstra, 1))), {}}};
  for (int t = 0; t < take.cepstra.rows(); ++t) {
    const float loudness = std::max(take.cepstra(t, 0) - kSilentLogEnergy, 0.0F);
    views[0].omission.push_back(kSilentOmission + kOmissionPerLogEnergy * loudness);
  }
  if (!network_) return views;
  const Matrix features = AtLengthOne(templates_.features->Of(take.network_cepstra, *network_));
  views.push_back({features, std::vector(features.rows(), kFeatureOmission)});
  return views;
}

/// Each with the next, so that the work grows only as the number of takes.
void CommandMatcher::Blend(std::vector<Views>& takes) {
  constexpr float kOtherWeight = 0.7F;
  const std::vector<Views> plain = takes;
  for (int take = 0; take < Size(takes) && takes.size() > 1; ++take) {
    for (int view = 0; view < Size(plain[take]); ++view) {
      const Pattern &own = plain[take][view], &other = plain[(take + 1) % takes.size()][view];
      const auto path = DtwPath(own.frames, other.frames, {kBand, own.omission, other.omission});
      std::vector<float> partners(own.frames.rows());
      for (const auto& pair : path) ++partners[pair.first];
      Matrix sum = own.frames;
      for (const auto& [s, t] : path) {
        for (int i = 0; i < sum.cols(); ++i)
          sum(s, i) += kOtherWeight / partners[s] * other.frames(t, i);
      }
      takes[take][view].frames = AtLengthOne(std::move(sum));
    }
  }
}

std::vector<float> CommandMatcher::Distances(const CommandTake& heard, bool left_out) const {
  std::vector<float> distances(patterns_.size(), std::numeric_limits<float>::infinity());
  if (heard.cepstra.empty()) return distances;
  const Views views = ViewsOf(heard);
  const auto distance = [](const Pattern& a, const Pattern& b) {
    return DtwDistance(a.frames, b.frames, {kBand, a.omission, b.omission});
  };
  for (int command = 0; command < Size(patterns_); ++command) {
    std::vector<float> from_takes;
    for (int take = 0; take < Size(patterns_[command]); ++take) {
      if (left_out && templates_.commands[command].takes[take].cepstra == heard.cepstra) continue;
      const Views& known = patterns_[command][take];
      float& sum = from_takes.emplace_back(distance(views[0], known[0]));
      if (network_) sum += templates_.features->share() * (distance(views[1], known[1]) - sum);
    }
    if (from_takes.empty()) continue;
    std::sort(from_takes.begin(), from_takes.end());
    const float second = from_takes[from_takes.size() > 1 ? 1 : 0];
    distances[command] = kNearestShare * from_takes[0] + (1 - kNearestShare) * second;
  }
  return distances;
}

std::optional<int> CommandMatcher::Recognise(const CommandTake& heard, float tolerance) const {
  if (heard.cepstra.empty()) return std::nullopt;
  const std::vector<float> distances = Distances(heard);
  const int nearest = ArgMin(distances);
  if (distances[nearest] > tolerance * templates_.commands[nearest].threshold) return std::nullopt;
  return nearest;
}

}  // namespace meant
