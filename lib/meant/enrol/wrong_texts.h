// Finds the takes whose text is not what was said, by how well the pretrained models find it to
// fit.
#pragma once

#include <set>
#include <vector>

#include "meant/enrol/segments.h"

namespace meant {

/// Gives each of the segments' takes its misfit. Impaired speech fits badly throughout, so a take
/// is mismatched only if it fits far worse than the speaker's others do; then it is reported. With
/// too few others, it must fit worse than anyone's speech does if it was confirmed, and else it
/// passes.
void FindWrongTexts(const std::vector<Segment>& segments, Profile& profile, Reporter& reporter);

/// Of the takes that the HMMs have `doubted`, those in which no model heard a fair share of the
/// words are mismatched.
void WeighDoubts(const std::set<int>& doubted, const std::vector<Segment>& segments,
                 Profile& profile, Reporter& reporter);

void DropMismatched(std::vector<Segment>& segments);

}  // namespace meant
