#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/corpus/data_dir.h"
#include "meant/features/front_end.h"
#include "meant/language/lexicon.h"

namespace meant {

/// What is kept of an enrolment recording.
struct Take {
  /// For messages: the audio file.
  std::string name;
  std::vector<Word> words;
  /// With the speaker's mean still in.
  Matrix cepstra;
};

/// Appends the recordings that can be used, and reports the others. The lexicon gains the words
/// that it lacked. The takes end up sorted by their words, with no two the same, so that the order
/// of the input does not matter.
void ReadTakes(const std::vector<Recording>& recordings, const FrontEnd& front_end,
               Lexicon& lexicon, std::vector<Take>& takes, Reporter& reporter);

}  // namespace meant
