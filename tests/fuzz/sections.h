// Targets for the files in the frame of base/archive.h. Whatever a loader lets through must be safe
// to use, so these go on to use it.
#pragma once

#include "fuzz/targets.h"
#include "meant/base/matrix.h"

namespace meant::testing {

/// With the right checksum after them.
std::string Sealed(const std::string& bytes);

/// Nearly every change to a whole file only breaks its checksum or its frame. So the inputs of this
/// target are single sections, and `load` gets each inside the file that `good_file` gives.
FuzzTarget BySection(const std::function<std::string()>& good_file,
                     const std::function<void(const std::string& bytes)>& load);

/// Gives tests/LAYER/stored/version-N.EXTENSION.
std::function<std::string()> Stored(const std::string& layer, const std::string& extension,
                                    int version = 1);

template <typename File>
File Load(const std::string& bytes) {
  return File::FromBytes(bytes, "input");
}

/// A few frames of made-up cepstra.
Matrix Wobble(int columns);

}  // namespace meant::testing
