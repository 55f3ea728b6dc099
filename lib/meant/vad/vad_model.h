// What is known of speech in general, or once it is adapted, of one person's.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/gmm/gmm.h"
#include "meant/nnet/tdnn.h"
#include "meant/vad/scenes.h"
#include "meant/vad/vad_features.h"

namespace meant {

struct VadModel {
  static constexpr int kFormatVersion = 1;

  /// From VadFeatures to a FrameLabel.
  Tdnn network;
  /// Mixtures over Voiceprint's frames: of many people, and the means of one person's, if any.
  GmmSet anyone;
  Matrix own_means{};

  /// In both, `speech` is at the rate of VadFeatures.
  static VadModel Train(const std::vector<Audio>& speech, int scenes, Reporter& reporter);
  /// A detector that also knows this person's speech as speech, however strained, and as theirs.
  VadModel Adapted(const std::vector<Audio>& speech) const;

  void Write(BinaryWriter& out) const;
  static VadModel Read(BinaryReader& in);
  /// As a file of its own.
  std::string Bytes() const;
  static VadModel FromBytes(std::string_view bytes, const std::string& file);
};

/// A VadModel laid out for use. It must outlive this. Threads may share one.
class PackedVadModel {
 public:
  explicit PackedVadModel(const VadModel& detector);

  /// For each frame, the log probability of each FrameLabel.
  Matrix Classify(const VadFeatures& features) const;
  /// The log odds that some frames are the person's and not someone else's; 0 if there is no
  /// telling.
  float Resemblance(const VadFeatures& features, int begin, int end) const;

 private:
  PackedTdnn network_;
  PackedGmms anyone_;
  std::optional<PackedGmms> own_;
};

}  // namespace meant
