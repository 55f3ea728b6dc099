// Files that hold the words of many utterances.
#pragma once

#include <vector>

#include "meant/base/faults.h"
#include "meant/corpus/data_dir.h"

namespace meant {

/// Reads Kaldi's `text`, NIST's trn or CTM, or an HTK master label file, from the start, into
/// recordings with no audio. The content decides the format, unless the file is named `text`, or
/// ends in .trn or .ctm. A repeated id is a fault.
std::vector<Recording> ReadTranscripts(TextReader& in, Faults* faults = nullptr);

/// Treats each recording whose id an earlier one has as a fault, and removes it.
void RequireDistinctIds(std::vector<Recording>& recordings, Faults* faults);

}  // namespace meant
