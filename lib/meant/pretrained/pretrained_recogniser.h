#pragma once

#include <memory>

#include "meant/pretrained/pretrained.h"
#include "meant/recogniser/recogniser.h"

namespace meant {

/// The model's own search, with no grammar. Words come as they are spoken, with no punctuation or
/// digits. `spelling` gives their case, as in CleanWords, and must outlive the recogniser; with
/// none, they are as in an empty lexicon of the model's language.
std::shared_ptr<const Recogniser> MakeRecogniser(std::shared_ptr<const Pretrained> model,
                                                 const Lexicon* spelling = nullptr);

}  // namespace meant
