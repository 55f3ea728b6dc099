// Follows a change of microphone or room. Enrolment plays the speaker's recordings through a range
// of channels, and notes where each takes every kind of frame. New speech is then moved back from
// the channel that it fits best (SPLICE; Deng, Acero, Plumpe and Huang, 2000).
#pragma once

#include <vector>

#include "meant/features/front_end.h"
#include "meant/gmm/gmm.h"

namespace meant {

struct Channels {
  /// That of the HMMs, if there are any.
  FrontEnd front_end;
  /// Of cepstra, one for each channel. A Gaussian stands for the same frames in all. The first is
  /// the enrolment's own. With none, nothing is restored.
  std::vector<GmmSet> mixtures;

  static Channels Learn(const std::vector<Audio>& speech, const FrontEnd& front_end);

  /// Leaves cepstra that fit the enrolment as they are. Returns whether they were far from it.
  bool Restore(Matrix& cepstra) const;

  /// Without the front end.
  void Write(BinaryWriter& out) const;
  static Channels Read(BinaryReader& in, const FrontEnd& front_end);
};

}  // namespace meant
