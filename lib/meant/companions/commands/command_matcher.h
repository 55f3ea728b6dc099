#pragma once

#include <optional>
#include <vector>

#include "meant/companions/commands/command_templates.h"

namespace meant {

/// Compares recordings with templates by dynamic time warping. Threads may share one.
class CommandMatcher {
 public:
  /// `templates` must outlive the matcher, and only their thresholds may change meanwhile. With
  /// `blends`, and templates that have features, each take is drawn towards the others of its
  /// command, which leaves less of what is chance in it.
  explicit CommandMatcher(const CommandTemplates& templates, bool blends = true);

  /// The distance from each command: a weighted mean over its two nearest takes. Frames have length
  /// one, so unrelated sounds lie 1 or a little more apart whoever speaks. A take that equals
  /// `heard` is passed over if it is `left_out`, and a command with no other is infinitely far.
  std::vector<float> Distances(const CommandTake& heard, bool left_out = false) const;

  /// The nearest command, unless it is further than `tolerance` times its threshold.
  std::optional<int> Recognise(const CommandTake& heard, float tolerance = 1) const;

 private:
  struct Pattern {
    Matrix frames;
    /// What it costs to leave out each frame at an end.
    std::vector<float> omission;
  };
  /// Of the cepstra, and then of the features, if any.
  using Views = std::vector<Pattern>;

  Views ViewsOf(const CommandTake& take) const;
  static void Blend(std::vector<Views>& takes);

  const CommandTemplates& templates_;
  std::optional<PackedTdnn> network_;
  /// By command, then by take.
  std::vector<std::vector<Views>> patterns_;
};

}  // namespace meant
