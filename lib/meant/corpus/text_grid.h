// Reading what was said from one of Praat's TextGrids. For writing, see corpus/labels.h.
#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/base/text_reader.h"

namespace meant {

/// In either text form. The words are those of the tier whose name says that it holds them; or else
/// of the first that has any and is not of phones, which is noted if there are others.
std::vector<std::string> ReadTextGridWords(TextReader& in, Reporter& reporter);

}  // namespace meant
