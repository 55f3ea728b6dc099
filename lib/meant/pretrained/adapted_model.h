#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "meant/pretrained/hub.h"
#include "meant/pretrained/whisper/whisper.h"

namespace meant {

/// What a profile keeps of Whisper: which model it was, and what that has learnt of the speaker.
struct WhisperSystem {
  /// An adapter that learnt half of the takes, so that the others can be heard as new speech.
  struct Half {
    Lora adapter;
    /// The checksums of its takes.
    std::vector<std::uint32_t> learnt;
  };

  PretrainedModel pretrained;
  Lora adapter{};
  /// The adapter came from elsewhere, so the profile's recordings could not make it again.
  bool is_imported = false;
  /// Two, or none if there were too few takes.
  std::vector<Half> halves{};

  const std::string& name() const { return pretrained.name(); }
  /// The model without the adapter. `place` is a name or a folder to use instead of the one that is
  /// remembered. Throws NotFetchedError, or InputError if it is gone or has other weights.
  Whisper Open(const std::string& place = "") const;

  void Write(BinaryWriter& out) const;
  static WhisperSystem Read(BinaryReader in);
};

}  // namespace meant
