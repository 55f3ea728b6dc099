// Which of a speaker's sounds can serve as switches. It does not matter what a sound is heard as,
// only that no other sound of the set is heard so.
#pragma once

#include <vector>

#include "meant/confusion/paper/counts.h"

namespace meant {

/// For each of `sounds`, the share of its takes that would be told from the others of the set. A
/// heard sound stands for the intended one that is most often heard so. A take has no say in its
/// own case, or what was heard just once would always be right.
std::vector<double> Reliabilities(const ConfusionCounts& counts, const std::vector<Phone>& sounds);

/// The largest set of intended sounds whose Reliabilities all reach `least`; of several, that whose
/// weakest sound is best. Tries every set. Throws InputError, naming the best pair, if no two do.
std::vector<Phone> ChooseSounds(const ConfusionCounts& counts, double least);

}  // namespace meant
