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
#include <set>
#include <string>

#include "meant/base/environment.h"
#include "meant/language/locale.h"
#include "meant/nnet/layers.h"
#include "meant/pretrained/checkpoint.h"

namespace meant {

struct LoadOptions {
  enum class Precision { kEightBits, kFloats };

  Precision precision = Precision::kEightBits;
  /// Where the 8-bit weights are kept from run to run. With "", or a folder that cannot be written,
  /// they are rounded each time.
  std::string cache_folder = UserCacheFolder() + "/meant";
  /// What the model is to write. Opening it throws InputError if it lacks that language.
  Locale locale{};
};

/// A checkpoint's layers, ready to multiply by.
class LayerReader {
 public:
  /// `large` names the matrices that may be rounded. Their file is mapped, or made anew if it is
  /// missing, stale or damaged. `checkpoint` must outlive the reader.
  LayerReader(const Checkpoint& checkpoint, const std::set<std::string>& large,
              const LoadOptions& options);

  /// A convolution's inputs are in the order of nnet::Convolution.
  std::shared_ptr<const nnet::Weights> Weights(const std::string& tensor) const;
  /// These two read NAME.weight and NAME.bias, which a Linear may lack.
  nnet::Linear Linear(const std::string& name) const;
  nnet::LayerNorm Norm(const std::string& name) const;

 private:
  const Checkpoint& checkpoint_;
  std::map<std::string, std::shared_ptr<const nnet::Weights>> rounded_;
};

}  // namespace meant
