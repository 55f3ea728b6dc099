#pragma once

#include <memory>
#include <optional>
#include <string>

#include "meant/speaker/profile.h"

namespace meant {

struct MethodOptions {
  /// Replaces the λ of `wfst`.
  std::optional<float> si_weight;
  /// Where the profile's pretrained model is now, if it has moved.
  std::string pretrained;
};

/// The profile must outlive the recogniser. Throws InputError if the method needs a pretrained
/// model that is not to be had; `best` then says so, and makes do with the HMMs.
std::shared_ptr<const Recogniser> MakeRecogniser(const Profile& profile, Method method,
                                                 const MethodOptions& options, Reporter& reporter);

}  // namespace meant
