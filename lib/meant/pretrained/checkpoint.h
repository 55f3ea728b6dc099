#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/span.h"
#include "meant/nnet/safetensors.h"

namespace meant {

/// The tensors of a model in a folder of Hugging Face's layout, by their names in transformers less
/// any prefix "model.". Opening it reads no weights. Threads may share a const one.
class Checkpoint {
 public:
  /// Throws an InputError that names the file at fault, or says what else the folder holds.
  explicit Checkpoint(std::string folder);

  /// Tied weights are saved once, under either name. After this, both lead to them.
  void Tie(const std::string& one, const std::string& other);
  /// Throws InputError unless each is there, in floats and with that shape, and the network has no
  /// other weights.
  void Require(const std::map<std::string, Shape>& shapes) const;

  const std::string& folder() const { return folder_; }
  bool Has(const std::string& name) const { return tensors_.count(name) > 0; }
  bool AreTied(const std::string& one, const std::string& other) const {
    return Find(one).entry == Find(other).entry;
  }
  const Shape& ShapeOf(const std::string& name) const { return Find(name).entry->shape; }

  /// A row for each index of the first extent, so a convolution is [outputs, inputs × taps].
  /// These three throw InputError if a value is not finite.
  Matrix ReadMatrix(const std::string& name) const;
  std::vector<float> ReadVector(const std::string& name) const;
  /// Fills `out` with the rows from `first_row` on.
  void ReadRows(const std::string& name, int first_row, Span<float> out) const;

  /// A key for caching what is made from the weights; see WeightsFingerprint.
  const std::string& fingerprint() const { return fingerprint_; }

 private:
  struct Stored {
    const SafetensorsReader* file;
    const SafetensorsReader::Entry* entry;
  };

  const Stored& Find(const std::string& name) const;

  std::string folder_;
  std::string fingerprint_;
  std::vector<std::shared_ptr<const SafetensorsReader>> files_;
  std::map<std::string, Stored> tensors_;
};

}  // namespace meant
