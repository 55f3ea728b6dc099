// What tells a voice from other sounds, and one voice from another. All of it comes from the
// telephone band, which every microphone has, and none of it depends on gain.
#pragma once

#include <vector>

#include "meant/audio/audio.h"
#include "meant/base/matrix.h"

namespace meant {

/// A row, or a value, for each 10 ms.
struct VadFeatures {
  static constexpr int kSampleRate = 8000;
  static constexpr int kFrameSamples = 80;
  static constexpr int kBands = 24;
  /// The columns after the bands.
  enum Column { kLevel = kBands, kVoicing, kPitch, kFlatness, kLikeLast, kLikeEarlier, kColumns };
  static constexpr int kCepstra = 12;

  explicit VadFeatures(const Audio& audio);

  int frames() const { return rows.rows(); }
  bool IsVoiced(int frame) const;
  /// The shape of the spectrum in some frames, without its level.
  Matrix Cepstra(int begin, int end) const;

  /// `rows` with silence before and after, as if the recording were not cut so close.
  static Matrix Padded(const Matrix& rows, int before, int after);

  /// For a network. Bands and level are relative to the loudest sound nearby.
  Matrix rows;
  /// In dB over one step of 16-bit audio, across 40 ms.
  std::vector<float> levels;
};

}  // namespace meant
