// Files that hold the words of many utterances.
#pragma once

#include <map>
#include <set>
#include <vector>

#include "meant/base/faults.h"
#include "meant/corpus/data_dir.h"

namespace meant {

/// What a reference in STM or CTM tells about how to read the hypothesis.
struct ScoredTimes {
  /// By recording.
  std::map<std::string, std::set<std::string>> channels;
  /// By recording and channel: the starts and ends of what is not scored.
  std::map<std::pair<std::string, std::string>, std::vector<std::pair<double, double>>> left_out;
};

/// Reads Kaldi's `text`, NIST's trn, CTM or STM, or an HTK master label file, from the start, into
/// recordings with no audio. The content decides the format, unless the file is named `text`, or
/// ends in .trn, .ctm or .stm. A repeated id is a fault. `scored` is both heeded and added to.
std::vector<Recording> ReadTranscripts(TextReader& in, Faults* faults = nullptr,
                                       ScoredTimes* scored = nullptr);

/// Treats each recording whose id an earlier one has as a fault, and removes it.
void RequireDistinctIds(std::vector<Recording>& recordings, Faults* faults);

}  // namespace meant
