#pragma once

#include <array>
#include <vector>

#include "meant/graph/hmm_set.h"

namespace meant {

struct AlignedPhone {
  Phone phone;
  /// The frames spent in each state.
  std::array<int, kHmmStates> frames;
};

/// Covers a recording from its first frame. It names no pdf, so it holds for any tree.
using Alignment = std::vector<AlignedPhone>;

std::vector<Phone> PhonesOf(const Alignment& alignment);
Triphone TriphoneAt(const Alignment& alignment, int index);

/// A frame's claim on an HMM state.
struct Occupancy {
  int frame;
  int pdf;
  float weight;
  /// The part of `weight` that leaves the state after this frame.
  float leaving;
};

/// One certain occupancy for each frame.
std::vector<Occupancy> Occupancies(const Alignment& alignment, const HmmSet& hmms);

/// Drops the frames of silence, which say nothing of a speaker.
std::vector<Occupancy> SpeechOnly(std::vector<Occupancy> occupancies, const HmmSet& hmms);

}  // namespace meant
