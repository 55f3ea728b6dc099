// The recognisers behind captions: phone loops, which know no words.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/companions/captions/caption_model.h"
#include "meant/hmm/acoustic/model.h"

namespace meant {

/// Threads may share one.
class PhoneListener {
 public:
  virtual ~PhoneListener() = default;

  virtual const PhoneSet& phones() const = 0;
  virtual const FrontEnd& front_end() const = 0;
  /// The mean cepstrum to expect of a speaker who has not been heard yet. May be empty.
  virtual std::vector<float> DefaultMean() const = 0;
  virtual WordBreaks Breaks() const = 0;
  /// The phones, silence included, in cepstra less their mean.
  virtual std::vector<TimedPhone> Hear(const Matrix& cepstra) const = 0;
};

std::unique_ptr<PhoneListener> MakeListener(CaptionModel model);
/// From the file of a CaptionModel or a Model. The latter listens with its speaker-independent
/// Gaussians; or, if it has a network, the blend of both. Throws InputError.
std::unique_ptr<PhoneListener> LoadListener(const std::string& path);

}  // namespace meant
