// What is known of speech in general, or once it is adapted, of one person's.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/acoustic/gmm.h"
#include "meant/acoustic/network.h"
#include "meant/base/reporter.h"
#include "meant/voice/scenes.h"
#include "meant/voice/traits.h"

namespace meant {

struct Detector {
  static constexpr int kFormatVersion = 1;

  /// From Traits to a Sounding.
  Network network;
  /// Mixtures over Voiceprint's frames: of many people, and the means of one person's, if any.
  GmmSet anyone;
  Matrix own_means{};

  /// In both, `speech` is at the rate of Traits.
  static Detector Train(const std::vector<Audio>& speech, int scenes, Reporter& reporter);
  /// A detector that also knows this person's speech as speech, however strained, and as theirs.
  Detector Adapted(const std::vector<Audio>& speech) const;

  void Write(BinaryWriter& out) const;
  static Detector Read(BinaryReader& in);
  /// As a file of its own.
  std::string Bytes() const;
  static Detector FromBytes(std::string_view bytes, const std::string& file);
};

/// A Detector laid out for use. It must outlive this. Threads may share one.
class PackedDetector {
 public:
  explicit PackedDetector(const Detector& detector);

  /// For each frame, the log probability of each Sounding.
  Matrix Classify(const Traits& traits) const;
  /// The log odds that some frames are the person's and not someone else's; 0 if there is no
  /// telling.
  float Resemblance(const Traits& traits, int begin, int end) const;

 private:
  PackedNetwork network_;
  PackedGmms anyone_;
  std::optional<PackedGmms> own_;
};

}  // namespace meant
