#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/base/matrix.h"
#include "meant/base/multiply.h"
#include "meant/base/span.h"
#include "meant/features/frames.h"
#include "meant/features/mel_bank.h"
#include "meant/features/spectrum.h"

namespace meant {

/// The defaults are Kaldi's. PLP and LPC take the same options; see linear_prediction.h.
struct MfccOptions : FrameOptions {
  int num_filters = 23;
  /// Counts the log energy, which takes the place of c0.
  int num_cepstra = 13;
  float low_hz = 20;
  /// Zero or less is an offset from half the sample rate.
  float high_hz = 0;
  /// 0 is no liftering.
  float lifter = 22;
  /// Adds to every frame the expected energies of white noise this far under the loudest frame.
  /// Silence then has a floor, and a change of gain only shifts the log energy. 0 is off.
  float dynamic_range_db = 0;

  static MfccOptions Kaldi(int rate);
  /// Caballero Morales and Cox (2009): a Hamming window, 26 filters, 12 cepstra and energy.
  static MfccOptions Paper(int rate);
};

/// What cepstrum `index` is multiplied by.
double Lift(int index, double lifter);

/// Adds the noise of MfccOptions::dynamic_range_db to rows that start with a frame's energy.
/// `white_noise` is the row of white noise whose energy is 1. Returns whether any was added.
bool AddNoiseFloor(float dynamic_range_db, const std::vector<float>& white_noise, Matrix& rows);

/// Mel-frequency cepstral coefficients. Immutable, so threads may share one.
class Mfcc {
 public:
  /// Throws Error if an option is out of range.
  explicit Mfcc(const MfccOptions& options);
  Mfcc() : Mfcc(MfccOptions()) {}

  void Write(BinaryWriter& out) const;
  static Mfcc Read(BinaryReader& in);

  const MfccOptions& options() const { return options_; }
  /// One row for each whole frame, and perhaps none. Column 0 is the log energy.
  /// The samples are on the 16-bit scale, at the options' rate.
  Matrix Compute(Span<const float> samples) const;

  /// For each frame, its raw energy and then those of the filters. All are above zero.
  Matrix Energies(Span<const float> samples) const;
  const Framer& framer() const { return framer_; }
  const MelBank& bank() const { return bank_; }

 private:
  MfccOptions options_;
  Framer framer_;
  PowerSpectrum spectrum_;
  MelBank bank_;
  /// A row of Energies for white noise of energy 1.
  std::vector<float> noise_;
  /// From a row of log energies to a row of cepstra: the cosine transform and the lifter.
  PackedMatrix transform_;
};

}  // namespace meant
