#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/span.h"
#include "meant/nnet/safetensors.h"
#include "meant/pretrained/whisper/config.h"

namespace meant {

/// A Whisper model in a folder of Hugging Face's layout. Opening it reads no weights, but checks
/// that each of TensorShapes(sizes()) is there, with that shape. Immutable, so threads may share
/// it.
class Checkpoint {
 public:
  /// Throws an InputError that names the file at fault, or says what else the folder holds.
  explicit Checkpoint(std::string folder);

  const std::string& folder() const { return folder_; }
  const WhisperConfig& config() const { return config_; }
  const WhisperSizes& sizes() const { return config_.sizes; }

  /// Whether `name` is one of TensorShapes(sizes()).
  bool Has(const std::string& name) const { return tensors_.count(name) > 0; }
  /// Whether kOutputWeights is only another name for kTokenEmbeddings.
  bool tied() const;
  const Shape& ShapeOf(const std::string& name) const { return Find(name).entry->shape; }

  /// A row for each index of the first extent, so a convolution is [outputs, inputs × 3].
  /// These three throw InputError if a value is not finite.
  Matrix ReadMatrix(const std::string& name) const;
  std::vector<float> ReadVector(const std::string& name) const;
  /// Fills `out` with the rows from `first_row` on.
  void ReadRows(const std::string& name, int first_row, Span<float> out) const;

  /// A key for caching what is made from the weights; see WeightsFingerprint.
  const std::string& fingerprint() const { return fingerprint_; }
  /// What a profile knows the model by; see WeightsHash.
  std::string ContentHash() const;

 private:
  struct Stored {
    const SafetensorsReader* file;
    const SafetensorsReader::Entry* entry;
  };

  std::map<std::string, Stored> ListStored() const;
  void MatchTensors();
  const Stored& Find(const std::string& name) const;

  std::string folder_;
  WhisperConfig config_;
  std::vector<std::string> weight_paths_;
  std::string fingerprint_;
  std::vector<std::shared_ptr<const SafetensorsReader>> files_;
  std::map<std::string, Stored> tensors_;
};

}  // namespace meant
