// Teaches Whisper one speaker, by learning a low-rank update to its linear layers.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/pretrained/augmentation.h"
#include "meant/pretrained/lora.h"
#include "meant/pretrained/whisper/whisper.h"

namespace meant {

struct LoraOptions {
  int rank = 8;
  float scale = 1;
  /// Whether the decoder learns as well as the encoder.
  bool decoder = false;
  /// How often each recording is learnt, and how many make one step of AdamW.
  int passes = 3;
  int batch = 2;
  /// The rate rises to this over a share of the steps, and then falls to nothing. It is for a model
  /// as wide as whisper-small; a step moves a wider one more, so that gets less.
  float rate = 8e-4F;
  float warm_up = 0.1F;
  whisper::Augmentation augmentation{};
  /// It also decides where a new adapter starts.
  std::uint64_t seed = 1;
};

/// The recordings to learn from. Only one is in memory at a time.
struct TrainingSet {
  struct Example {
    /// What was said, as Whisper should write it; see WrittenSentence. Empty if nobody spoke.
    std::string text;
    /// Its length, which is only for reporting progress.
    double seconds = 0;
  };

  std::vector<Example> list;
  /// A lesson's samples, as for Whisper::Encode.
  std::function<std::vector<float>(int)> samples;
};

/// Under which TrainLora reports its progress.
inline constexpr const char* kTuningTask = "tuning Whisper";

/// Goes on from the adapter that `start` has, if any. The result depends on the seed, but not on
/// the number of threads. Progress is in units of about equal time. The samples are asked for on
/// this thread, which may throw. Throws Error for a recording or a text that is too long.
Lora TrainLora(const Whisper& start, const TrainingSet& examples, const LoraOptions& options,
               Reporter& reporter);

}  // namespace meant
