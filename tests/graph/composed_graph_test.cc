#include "meant/graph/composed_graph.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <map>

#include "meant/base/random.h"
#include "meant/graph/openfst.h"
#include "support/files.h"

namespace meant {
namespace {

using Labels = std::vector<Label>;
/// The least cost of each pair of an input and an output.
using Relation = std::map<std::pair<Labels, Labels>, float>;

/// Acyclic, with ε on both sides. The same seed gives the same graph at any scale.
StaticGraph RandomGraph(int seed, int num_labels, float scale) {
  Random random(seed);
  constexpr int kStates = 5;
  GraphBuilder graph;
  for (StateId state = 0; state + 1 < kStates; ++state) {
    graph.SetFinal(graph.AddState(), scale * random.Uniform());
    for (int arcs = 1 + random.Below(4); arcs > 0; --arcs) {
      graph.AddArc(state, {random.Below(num_labels), random.Below(3), scale * random.Uniform(-1, 2),
                           state + 1 + random.Below(kStates - state - 1)});
    }
  }
  return graph.Build();
}

void Collect(const Graph& graph, StateId state, const Relation::key_type& labels, float cost,
             Relation& relation) {
  if (graph.FinalCost(state) < kInfiniteCost) {
    float& least = relation.emplace(labels, kInfiniteCost).first->second;
    least = std::min(least, cost + graph.FinalCost(state));
  }
  for (const Arc& arc : graph.Arcs(state)) {
    auto longer = labels;
    if (arc.input != kEpsilon) longer.first.push_back(arc.input);
    if (arc.output != kEpsilon) longer.second.push_back(arc.output);
    Collect(graph, arc.next, longer, cost + arc.cost, relation);
  }
}

TEST(ComposedGraph, EqualsFstcompose) {
  if (std::system("command -v fstcompose >/dev/null") != 0)
    GTEST_SKIP() << "libfst-tools is absent";
  const testing::TemporaryFolder folder;
  const std::string command = "cd '" + folder.Path() + "' && fstcompose a.fst b.fst ab.fst";
  int pairs = 0;
  for (int seed = 0; seed < 40; ++seed) {
    SCOPED_TRACE(seed);
    constexpr float kScale = 0.6F;
    // It also reads a label that the first never writes.
    const StaticGraph second = RandomGraph(1000 + seed, 4, 1);
    WriteOpenFst(folder.Path("a.fst"), RandomGraph(seed, 3, kScale), {}, {});
    WriteOpenFst(folder.Path("b.fst"), second, {}, {});
    ASSERT_EQ(std::system(command.c_str()), 0);
    Relation expected, found;
    Collect(ReadOpenFst(folder.Path("ab.fst")).graph, 0, {}, 0, expected);
    const ComposedGraph composed(RandomGraph(seed, 3, 1), kScale, second);
    Collect(composed, composed.Start(), {}, 0, found);

    ASSERT_EQ(found.size(), expected.size());
    for (const auto& [labels, cost] : expected) EXPECT_NEAR(found.at(labels), cost, 1e-4);
    pairs += Size(expected);
  }
  EXPECT_GT(pairs, 100);
}

TEST(ComposedGraph, KeepsItsArcsInPlaceAsItGrows) {
  constexpr int kLength = 20'000;
  GraphBuilder loop, chain;
  loop.AddArc(0, {2, 1, 1, 0});
  for (StateId state = 0; state < kLength; ++state)
    chain.AddArc(state, {1, state, 0, chain.AddState()});
  const StaticGraph second = chain.Build();
  const ComposedGraph composed(loop.Build(), 1, second);
  std::vector<const Arc*> arcs;
  for (StateId state = composed.Start(); !composed.Arcs(state).empty(); state = arcs.back()->next) {
    arcs.push_back(composed.Arcs(state).data());
  }
  ASSERT_EQ(Size(arcs), kLength);
  for (int i = 0; i < kLength; ++i) ASSERT_EQ(arcs[i]->output, i);
}

}  // namespace
}  // namespace meant
