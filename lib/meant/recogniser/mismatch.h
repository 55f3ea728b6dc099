// Finds the takes that hold another sentence than their transcript.
#pragma once

#include <functional>
#include <vector>

#include "meant/search/hypothesis.h"

namespace meant {

struct TakeToJudge {
  Sentence said;
  double seconds;
};

/// How badly one take's sound fits each of some takes' transcripts.
using MisfitMeasure =
    std::function<std::vector<float>(int take, const std::vector<int>& transcripts)>;

/// Impaired speech fits badly throughout, and sentences worse than words. So a take must fit far
/// worse than those of about its length, and by `least_margin` at least; and then one of their
/// transcripts must fit it as well. `misfits` is called on any thread.
std::vector<bool> FindMismatches(const std::vector<TakeToJudge>& takes,
                                 const MisfitMeasure& misfits, float least_margin);

}  // namespace meant
