#pragma once

#include <array>
#include <map>
#include <vector>

#include "meant/graph/hmm_set.h"
#include "meant/graph/lazy_graph.h"

namespace meant {

struct Hmm {
  Phone phone;
  std::array<int, kHmmStates> pdfs;
};

/// H composed with a graph that reads phones: the same paths and costs, reading HMMs instead. With
/// triphones, context crosses word boundaries. Word positions on the phones are ignored.
///
/// A state's ε-arcs come first, then its HMM arcs; each kind from cheapest to dearest, so that a
/// search can stop at the first arc outside its beam. Both arguments must outlive the graph.
class HmmGraph final : public LazyGraph {
 public:
  HmmGraph(const HmmSet& hmms, const Graph& phone_graph);

  /// The HMM that an arc's input label stands for.
  const Hmm& hmm(Label label) const { return labelled_[label]; }
  /// Grows as the graph is expanded.
  int num_labels() const { return Size(labelled_); }

 private:
  Key StartKey() const override;
  float FinalCostOf(Key key) const override;
  void Expand(Key key, std::vector<Arc>& arcs) const override;

  void ExpandMonophones(StateId state, std::vector<Arc>& arcs) const;
  void ExpandTriphones(Key key, std::vector<Arc>& arcs) const;
  void ShareEqualHmms(std::vector<Arc>& arcs) const;
  Label LabelOf(const Triphone& triphone) const;

  const HmmSet& hmms_;
  const Graph& phone_graph_;
  mutable std::vector<Hmm> labelled_{1};
  mutable std::map<std::array<int, kHmmStates>, Label> labels_of_pdfs_;
  /// By left and centre phone, then by right phone; filled on demand.
  mutable std::vector<std::vector<Label>> labels_of_triphones_;
  mutable std::vector<Arc> branches_;
};

}  // namespace meant
