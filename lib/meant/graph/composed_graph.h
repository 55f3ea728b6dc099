#pragma once

#include <vector>

#include "meant/graph/lazy_graph.h"

namespace meant {

/// A small transducer composed on the fly with a large one: C with D∘G. Only the states that the
/// search reaches are ever made. The small one's costs are multiplied by `first_scale`.
///
/// With no ε-filter, one pair of paths may give several of equal cost: right for best paths, not
/// for sums. `second` must outlive the graph.
class ComposedGraph final : public LazyGraph {
 public:
  ComposedGraph(const StaticGraph& first, float first_scale, const Graph& second);

 private:
  Key StartKey() const override;
  float FinalCostOf(Key key) const override;
  void Expand(Key key, std::vector<Arc>& arcs) const override;

  Span<const Arc> FirstArcsWriting(StateId state, Label output) const;

  const Graph& second_;
  int num_labels_ = 1;
  std::vector<float> first_final_costs_;
  /// The first transducer's arcs by state and output label.
  Buckets<Arc> first_arcs_;
};

}  // namespace meant
