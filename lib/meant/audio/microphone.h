// Live audio for a program that also makes sound: from the microphone, or from a pipe.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "meant/audio/stream.h"
#include "meant/base/process.h"

namespace meant {

class Microphone {
 public:
  /// By the first of parec, arecord and SoX's rec that is installed and works. With no `device`,
  /// the system's choice. Throws Error if none does.
  static Microphone Open(const std::string& device);
  /// As OpenLiveAudio.
  Microphone(const Descriptor& input, const std::string& name, int raw_sample_rate,
             bool noise_reference = false);

  int sample_rate() const { return stream_.sample_rate(); }
  /// As AudioStream's. The samples outlast DeafDuring.
  Span<const float> Read();
  /// Why a recorder has stopped, once Read has given nothing. A pipe just ends, and gives "".
  std::string Fault() const;
  /// What arrives while `make_sound` runs is never read, so that its sound is not taken for speech.
  void DeafDuring(const std::function<void()>& make_sound);

 private:
  /// Up to about so much, and without waiting.
  std::vector<float> Arrived(double seconds);

  std::unique_ptr<ChildProcess> recorder_;
  Descriptor input_;
  AudioStream stream_;
  std::vector<float> backlog_;
  std::vector<float> given_;
};

}  // namespace meant
