#pragma once

#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"

namespace meant {

constexpr int kTelephoneRate = 8000;
constexpr int kWideBandRate = 16000;

/// The rate of the model that suits most of a few of the recordings. Unreadable ones have no say,
/// and nor do pipes, which can be read only once.
int SampleRateFor(const std::vector<Recording>& recordings);

/// The English model for one of the two rates. It is looked for in $MEANT_MODELS, near the running
/// program, and where the library was built. Throws Error, saying where it looked.
std::string DefaultModelPath(int sample_rate);

}  // namespace meant
