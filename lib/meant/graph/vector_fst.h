// Our graphs as OpenFst's, and back. Slow to compile: for source files only.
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

/// The start trades numbers with state 0. Arcs of infinite cost are dropped.
inline StaticGraph ToStaticGraph(const fst::StdVectorFst& machine) {
  const StateId start = machine.Start();
  if (start == fst::kNoStateId) return {};
  const auto number = [start](StateId state) {
    if (state == start) return 0;
    return state == 0 ? start : state;
  };
  GraphBuilder graph;
  for (StateId state = 1; state < machine.NumStates(); ++state) graph.AddState();
  for (StateId state = 0; state < machine.NumStates(); ++state) {
    graph.SetFinal(number(state), machine.Final(state).Value());
    for (fst::ArcIterator<fst::StdVectorFst> arcs(machine, state); !arcs.Done(); arcs.Next()) {
      const fst::StdArc& arc = arcs.Value();
      if (arc.weight == fst::TropicalWeight::Zero()) continue;
      graph.AddArc(number(state),
                   {arc.ilabel, arc.olabel, arc.weight.Value(), number(arc.nextstate)});
    }
  }
  return graph.Build();
}

/// Makes OpenFst mark a failed result with kError, where by default it ends the process.
inline void KeepOpenFstFromExiting() {
  [[maybe_unused]] static const bool once = FLAGS_fst_error_fatal = false;
}

}  // namespace meant
