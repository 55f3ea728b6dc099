#pragma once

#include <optional>
#include <string>

#include "meant/enrol/segments.h"
#include "meant/pretrained/training_states.h"

namespace meant {

struct AdapterOptions {
  /// In place of the model's own.
  std::optional<float> rate;
  /// Where trainings are kept as they go; see TrainingStates.
  std::string states_path;
};

/// Makes one task of several trainings, so that the time left is that of all.
class SharedProgress final : public Reporter {
 public:
  SharedProgress(Reporter& reporter, std::string task)
      : reporter_(reporter), task_(std::move(task)) {}

  /// The next training is this share of the whole.
  Reporter& Next(double share);
  void Progress(const std::string& task, int done, int total) override;

 private:
  Reporter& reporter_;
  std::string task_;
  double done_ = 0;
  double current_ = 0;
};

/// Trains adapters on some of one set of segments, which the models have heard as they come.
class AdapterTrainer {
 public:
  /// `models` are the profile's, as they come. All must outlive it.
  AdapterTrainer(const PretrainedModels& models, const std::vector<Segment>& segments,
                 const Profile& profile, const AdapterOptions& options);

  const std::vector<Segment>& segments() const { return segments_; }
  /// For a model's first adapter of this speaker.
  LoraOptions OptionsFor(int model) const;
  /// Goes on from `start`, which may have no layers.
  TrainedLora Train(int model, const Lora& start, const std::vector<int>& chosen,
                    const LoraOptions& options, Reporter& reporter);

 private:
  std::string TextToTeach(int model, const Segment& segment) const;

  const PretrainedModels& models_;
  const std::vector<Segment>& segments_;
  const Profile& profile_;
  std::optional<float> rate_;
  TrainingStates states_;
  /// By model: how many clips of noise have been made, so that no two trainings share one.
  std::vector<int> clips_;
};

}  // namespace meant
