#pragma once

#include "meant/train/workers.h"

namespace meant {

/// For BuildPhoneLoop, from the shards' alignments.
Matrix EstimatePhoneBigram(const Workers& workers, int num_phones);

}  // namespace meant
