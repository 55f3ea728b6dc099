// C, the transducer that reads heard phones and writes intended ones. Costs are -ln P.
#pragma once

#include "meant/confusion/paper/metamodel.h"
#include "meant/confusion/paper/smoothing.h"
#include "meant/graph/graph.h"

namespace meant {

struct TransducerOptions {
  /// The most phones in a row that may be deleted one by one. A multi-phone event may hold more.
  int max_deletions = 2;
  /// Of dropping a heard silence, which lets a speaker pause inside a word.
  float pause_cost = 1;
};

/// Silence passes unchanged or is dropped. Every cycle reads a heard phone. There are ε:ε arcs, so
/// that the matrix stands only once; events add at most one arc for each of their phones.
StaticGraph BuildConfusionTransducer(const ConfusionModel& model,
                                     const TransducerOptions& options = {});

/// A transducer of the same kind, with two more states for each intended phone.
StaticGraph BuildConfusionTransducer(const Metamodels& models,
                                     const TransducerOptions& options = {});

}  // namespace meant
