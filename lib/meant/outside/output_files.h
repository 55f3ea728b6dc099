// Reads a recogniser's output in any of the forms in docs/recognisers.md, judging by content.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/outside/output.h"

namespace meant {

struct OutputOptions {
  /// Kaldi's lattices and posteriors need them.
  Symbols symbols;
  std::optional<Units> units;
  /// The ids of transcripts end in -1, -2 and so on, as in Kaldi's N-best lists.
  bool ranked_ids = false;
};

/// Each path is a file, a pipe or a folder. Throws InputError for a malformed file, an id that
/// comes twice, or if there is no utterance.
RecogniserOutput ReadRecogniserOutput(const std::vector<std::string>& paths,
                                      const OutputOptions& options = {});

}  // namespace meant
