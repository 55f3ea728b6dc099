#include "meant/search/lattice_builder.h"

#include <algorithm>
#include <cmath>
#include <tuple>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {

int LatticeBuilder::AddNode() {
  nodes_.emplace_back();
  return Size(nodes_) - 1;
}

void LatticeBuilder::Add(int from, const Link& link) {
  if (std::abs(link.graph_cost) < kMostCost && std::abs(link.acoustic_cost) < kMostCost) {
    nodes_[from].links.push_back(link);
  }
}

Lattice LatticeBuilder::Build(const std::string& where, const std::string& name) {
  std::vector<int> order = TopologicalOrder();
  if (order.size() < nodes_.size()) {
    throw InputError(where, "the lattice " + Quoted(name) + " has a cycle");
  }
  const auto reached = [&](int index) { return index == kStart || nodes_[index].depth > 0; };
  for (const int index : order) {
    if (!reached(index)) continue;
    for (const Link& link : nodes_[index].links) {
      Node& next = nodes_[link.to];
      next.frame = std::max(next.frame, nodes_[index].frame + link.frames);
      next.depth = std::max(next.depth, nodes_[index].depth + 1);
    }
  }
  const auto leads_on = [&](const Link& link) { return nodes_[link.to].kept; };
  for (auto index = order.rbegin(); index != order.rend(); ++index) {
    Node& node = nodes_[*index];
    node.kept = reached(*index) &&
                (*index == kEnd || std::any_of(node.links.begin(), node.links.end(), leads_on));
  }
  order.erase(std::remove_if(order.begin(), order.end(), [&](int i) { return !nodes_[i].kept; }),
              order.end());
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return std::tie(nodes_[a].frame, nodes_[a].depth) < std::tie(nodes_[b].frame, nodes_[b].depth);
  });
  return Renumbered(order);
}

std::vector<int> LatticeBuilder::TopologicalOrder() const {
  std::vector<int> waiting(nodes_.size());
  for (const Node& node : nodes_) {
    for (const Link& link : node.links) ++waiting[link.to];
  }
  std::vector<int> order;
  for (int index = 0; index < Size(nodes_); ++index) {
    if (waiting[index] == 0) order.push_back(index);
  }
  for (int done = 0; done < Size(order); ++done) {
    for (const Link& link : nodes_[order[done]].links) {
      if (--waiting[link.to] == 0) order.push_back(link.to);
    }
  }
  return order;
}

Lattice LatticeBuilder::Renumbered(const std::vector<int>& order) const {
  std::vector<int> numbers(nodes_.size());
  for (int number = 0; number < Size(order); ++number) numbers[order[number]] = number;
  Lattice lattice;
  for (const int index : order) {
    lattice.frames.push_back(nodes_[index].frame);
    for (const Link& link : nodes_[index].links) {
      if (!nodes_[link.to].kept) continue;
      lattice.arcs.push_back({numbers[index], numbers[link.to], link.label, kNoWord,
                              static_cast<float>(link.graph_cost),
                              static_cast<float>(link.acoustic_cost)});
    }
  }
  return lattice;
}

}  // namespace meant
