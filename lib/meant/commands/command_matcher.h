#pragma once

#include <optional>
#include <vector>

#include "meant/commands/command_templates.h"

namespace meant {

/// Compares recordings with templates by dynamic time warping. Threads may share one.
class CommandMatcher {
 public:
  /// `templates` must outlive the matcher, and only their thresholds may change meanwhile.
  explicit CommandMatcher(const CommandTemplates& templates);

  /// The distance of some CommandCepstra from each command: a weighted mean over its two nearest
  /// takes. Frames have length one, so unrelated sounds lie about 1 apart whoever speaks. A take
  /// that equals `left_out` is passed over, and a command with no other is infinitely far.
  std::vector<float> Distances(const Matrix& cepstra, const Matrix& left_out = {}) const;

  /// The nearest command, unless it is further than `tolerance` times its threshold.
  std::optional<int> Recognise(const Matrix& cepstra, float tolerance = 1) const;

 private:
  struct Pattern {
    Matrix frames;
    /// What it costs to leave out each frame at an end.
    std::vector<float> omission;
  };

  Pattern PatternOf(const Matrix& cepstra) const;

  const CommandTemplates& templates_;
  /// By command, then by take.
  std::vector<std::vector<Pattern>> patterns_;
};

}  // namespace meant
