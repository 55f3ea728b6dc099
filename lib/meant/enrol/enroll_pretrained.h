#pragma once

#include "meant/enrol/folds.h"
#include "meant/enrol/segments.h"

namespace meant {

/// Teaches each of `models`, which are those of `adapted` as they come. One adapter learns each of
/// the two folds of the segments, so that the other can judge it; their blend then learns from all.
///
/// That is done anew if it can be. If an adapter was imported, or some of its takes are lost, it
/// goes on with those that are new to it. With none that are new, it learns nothing.
void TrainAdapters(const PretrainedModels& models, const Segments& segments, const Folds& folds,
                   const Lexicon& spelling, AdaptedModels& adapted, Reporter& reporter);

}  // namespace meant
