#pragma once

#include <vector>

#include "meant/base/span.h"
#include "meant/graph/graph.h"

namespace meant {

/// C's arcs by state, heard phone and intended phone, in constant time and with no ε:ε arcs left.
/// A row of cells exists only where a state reads that phone, so sparse states cost little.
class TransducerIndex {
 public:
  struct Target {
    float cost;
    StateId next;
  };
  struct Cell {
    /// Of the cheapest target; infinite if there is none.
    float least_cost = kInfiniteCost;
    int first_target = 0;
  };
  /// All that one state can do with one heard phone, or with ε.
  struct Row {
    /// The least cost among the arcs that write a phone.
    float least_writing_cost = kInfiniteCost;
    int first_cell = 0;
  };

  /// Cells are made for all intended labels below `num_intended`; arcs with others are left out.
  /// Throws InputError if ε:ε arcs form a cycle of negative cost.
  TransducerIndex(const StaticGraph& c, int num_intended);

  /// One more than the highest label that C reads.
  int num_heard() const { return num_heard_; }
  float FinalCost(StateId state) const { return final_costs_[state]; }
  const Row& RowOf(StateId state, Label heard) const {
    return rows_[static_cast<std::size_t>(state) * num_heard_ + heard];
  }
  /// Indexed by intended phone.
  const Cell* Cells(const Row& row) const { return cells_.data() + row.first_cell; }
  /// `cell` must be one of Cells(), not a copy.
  Span<const Target> Targets(const Cell& cell) const {
    return {targets_.data() + cell.first_target,
            static_cast<std::size_t>((&cell + 1)->first_target - cell.first_target)};
  }

 private:
  /// `arcs` read one phone, and are sorted by output, next state and cost.
  Row AddRow(Span<const Arc> arcs);

  int num_intended_;
  int num_heard_ = 1;
  std::vector<float> final_costs_;
  std::vector<Row> rows_;
  std::vector<Cell> cells_;
  std::vector<Target> targets_;
};

}  // namespace meant
