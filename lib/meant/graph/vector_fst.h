// Our graphs as OpenFst's. Slow to compile: for source files only.
#pragma once

#include <fst/vector-fst.h>

#include "meant/graph/graph.h"

namespace meant {

/// States keep their numbers. Each arc is replaced by `change(state, arc)`.
template <typename Change>
fst::StdVectorFst ToVectorFst(const StaticGraph& graph, Change change) {
  fst::StdVectorFst result;
  result.AddStates(graph.num_states());
  result.SetStart(graph.Start());
  for (StateId state = 0; state < graph.num_states(); ++state) {
    result.SetFinal(state, graph.FinalCost(state));
    result.ReserveArcs(state, graph.Arcs(state).size());
    for (const Arc& original : graph.Arcs(state)) {
      const Arc arc = change(state, original);
      result.AddArc(state, {arc.input, arc.output, arc.cost, arc.next});
    }
  }
  return result;
}

}  // namespace meant
