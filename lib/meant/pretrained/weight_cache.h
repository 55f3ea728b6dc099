// Rounding a model to 8 bits takes seconds, so it is done once, into a file that later runs map:
//
//   8 bytes    "\x89meantq\n"
//   4 bytes    the format's version
//   4 bytes    the CRC-32, as in gzip, of all that follows the header
//   48 bytes   the start of a SHA-256, in hexadecimal, of the checkpoint's fingerprint and shapes
//   the matrices in the order of their names, each as nnet/quantised.h lays it out
//
// The file is named after the model's folder, and holds nothing of any speaker.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "meant/nnet/weights.h"
#include "meant/pretrained/checkpoint.h"

namespace meant::whisper {

/// By the names of TensorShapes. A convolution's inputs are in the order of nnet::Convolution.
using NamedWeights = std::map<std::string, std::shared_ptr<const nnet::Weights>>;

NamedWeights ReadFloatWeights(const Checkpoint& checkpoint);

/// Maps the file in `cache_folder`, or makes it anew if it is missing, stale or damaged. A folder
/// that is "", or cannot be written, only costs time.
NamedWeights ReadQuantisedWeights(const Checkpoint& checkpoint, const std::string& cache_folder);

}  // namespace meant::whisper
