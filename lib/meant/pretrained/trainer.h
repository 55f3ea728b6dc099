// Teaches a pretrained model one speaker, by LoRA: a low-rank update to its linear layers.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/pretrained/pretrained.h"
#include "meant/pretrained/training_states.h"

namespace meant {

/// The recordings to learn from. Only a batch of them is in memory at a time.
struct TrainingSet {
  struct Item {
    /// What was said, as the model should write it; see WrittenSentence. Empty if nobody spoke.
    std::string text;
    /// Its length, which is only for reporting progress.
    double seconds = 0;
  };

  std::vector<Item> list;
  std::function<std::vector<float>(int item)> samples;
  /// Stands for the model's weights and the samples, where states are kept.
  std::string identity{};
};

/// Under which TrainLora reports its progress.
inline constexpr const char* kTuningTask = "teaching the adapter";

/// Goes on from the adapter that `start` has, if any. The result depends on the seed, but not on
/// the number of threads. Progress is in units of about equal time. The samples are asked for on
/// this thread, which may throw. Throws Error for a recording or a text that is too long.
/// A training that was interrupted goes on from `states`, to the very same result.
Lora TrainLora(const Pretrained& start, const TrainingSet& examples, const LoraOptions& options,
               Reporter& reporter, TrainingStates& states);

}  // namespace meant
