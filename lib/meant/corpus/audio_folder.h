#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/corpus/data_dir.h"

namespace meant {

/// The half of ReadDataDirectory for a plain folder of recordings.
std::vector<Recording> ReadAudioFolder(const std::string& path, const DataOptions& options,
                                       Reporter& reporter);

}  // namespace meant
