// What a model's JSON files say of its network, and the tensors that follow from that.
#pragma once

#include <string>
#include <vector>

#include "meant/base/json_document.h"
#include "meant/pretrained/checkpoint.h"

namespace meant::parakeet {

constexpr const char* kProcessorFile = "processor_config.json";

struct Config {
  /// From config.json. Throws InputError if it makes no sense, or is of a network that cannot be
  /// run.
  static Config From(const JsonValue& file);
  /// The same, having checked that the folder's features are the ones of LogMel.
  static Config Read(const std::string& folder);

  /// Throws InputError unless the folder has just the tensors that this calls for.
  Checkpoint OpenCheckpoint(const std::string& folder) const;

  int mel_bands = 0;
  /// Of the subsampling.
  int channels = 0;
  int width = 0;
  int heads = 0;
  int layers = 0;
  /// Inside a feed-forward block.
  int hidden = 0;
  int taps = 0;
  bool has_linear_biases = false;
  bool has_convolution_biases = false;
  bool scales_input = false;

  /// Of the predictor and the joint.
  int joint_width = 0;
  int predictor_layers = 0;
  /// The blank is the last token.
  int vocabulary = 0;
  /// A token or a blank lasts from 0 frames to one fewer than this.
  int durations = 0;
};

}  // namespace meant::parakeet
