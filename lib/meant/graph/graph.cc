#include "meant/graph/graph.h"

#include <algorithm>
#include <cmath>

namespace meant {

void StaticGraph::Write(BinaryWriter& out) const {
  out.Array(final_costs_);
  out.Array(arcs_.firsts);
  out.Array(arcs_.items);
}

StaticGraph StaticGraph::Read(BinaryReader& in, int num_inputs, int num_outputs) {
  StaticGraph graph;
  graph.final_costs_ = in.Array<float>();
  graph.arcs_.firsts = in.Array<int>();
  graph.arcs_.items = in.Array<Arc>();
  const std::vector<int>& firsts = graph.arcs_.firsts;
  const int states = graph.num_states();
  in.Require(states > 0 && Size(firsts) == states + 1 && firsts.front() == 0 &&
                 firsts.back() == graph.num_arcs() && std::is_sorted(firsts.begin(), firsts.end()),
             "a graph's states do not match its arcs");
  const auto is_sound = [&](const Arc& arc) {
    return arc.input >= 0 && arc.input < num_inputs && arc.output >= 0 &&
           arc.output < num_outputs && arc.next >= 0 && arc.next < states &&
           std::isfinite(arc.cost);
  };
  in.Require(Every(graph.arcs(), is_sound), "a graph has an impossible arc");
  in.Require(Every(graph.final_costs_, [](float cost) { return cost > -kInfiniteCost; }),
             "a graph has an impossible final cost");
  return graph;
}

StateId GraphBuilder::AddState() {
  final_costs_.push_back(kInfiniteCost);
  return Size(final_costs_) - 1;
}

void GraphBuilder::AddArc(StateId from, const Arc& arc) {
  sources_.push_back(from);
  arcs_.push_back(arc);
}

StaticGraph GraphBuilder::Build() const {
  StaticGraph graph;
  graph.final_costs_ = final_costs_;
  graph.arcs_ = {arcs_, sources_, Size(final_costs_)};
  return graph;
}

}  // namespace meant
