// Reads a recogniser's output in any of the forms in docs/recognisers.md, judging by content.
#pragma once

#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/import/output.h"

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

/// A sentence, or a CTC model's posteriors.
using OutputInMemory = std::variant<std::string, Matrix>;
/// The same from memory. The ids count from 1.
RecogniserOutput OutputOf(const std::vector<OutputInMemory>& utterances,
                          const OutputOptions& options = {});

}  // namespace meant
