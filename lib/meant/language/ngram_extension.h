#pragma once

#include <string>
#include <vector>

#include "meant/language/ngram.h"

namespace meant {

/// Adds the words that the model lacks, whatever their case, as unigrams as likely as its median
/// word. They are reached by backing off, so a history that never backs off does not allow them.
/// The model is not renormalised.
NgramModel WithWords(NgramModel model, const std::vector<std::string>& words);

}  // namespace meant
