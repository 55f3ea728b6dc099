#pragma once

#include "meant/base/binary.h"
#include "meant/base/matrix.h"

namespace meant {

/// How a frame's feature vector is put together from cepstra. Times are in frames, and zero leaves
/// a part out. Karjalainen and others (1997) have a gap of 5 and no deltas, which is too coarse for
/// the short phones of English sentences.
struct ContextOptions {
  static constexpr int kWidest = 20;

  /// The first so many, of which the first is the energy.
  int cepstra = 10;
  /// Adds the cepstra this far before and after.
  int gap = 3;
  /// Adds the cepstra's slope over this many frames on either side.
  int delta_window = 1;
  /// With deltas, adds their slope in turn.
  int acceleration_window = 1;

  int dimension() const;
  /// What is wrong with the options for a front end of so many cepstra, or null.
  const char* Fault(int available_cepstra) const;

  void Write(BinaryWriter& out) const;
  static ContextOptions Read(BinaryReader& in, int available_cepstra);
};

/// For each frame: its own cepstra, the earlier, the later, deltas, accelerations. The first and
/// last frames stand for those beyond them.
Matrix ContextVectors(const Matrix& cepstra, const ContextOptions& options);

}  // namespace meant
