// Other words for one that was misheard, when no hypothesis has the right one.
#pragma once

#include "meant/confusion/edit/edit_table.h"
#include "meant/confusion/edit/likeness.h"
#include "meant/rescore/language_model.h"

namespace meant {

/// The words that C most easily turns into the one at `place`, weighed by G among its neighbours.
/// They are written as inside a sentence.
Sentence SoundAlikes(const Sentence& words, int place, int count, const LanguageModel& language,
                     const EditTable& edits, const Likeness& phones);

}  // namespace meant
