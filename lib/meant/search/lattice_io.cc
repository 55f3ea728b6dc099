#include "meant/search/lattice_io.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"

namespace meant {
namespace {

struct Weight {
  float graph_cost = 0;
  float acoustic_cost = 0;
  int frames = 0;

  bool is_zero() const { return std::isinf(graph_cost) || std::isinf(acoustic_cost); }
};

/// "graph cost,acoustic cost,id_id_id", which may be left out where it is all zero.
Weight ReadWeight(const TextReader& in, int field) {
  if (field == Size(in.fields())) return {};
  std::string_view rest = in.fields()[field];
  const auto fail = [&] {
    in.Fail(Quoted(in.fields()[field]) + " is no weight of the form GRAPH,ACOUSTIC,ID_ID_ID");
  };
  const auto cost = [&] {
    const std::size_t comma = rest.find(',');
    const std::optional<double> value = ParseDouble(rest.substr(0, comma));
    const auto single = static_cast<float>(value.value_or(0));
    if (comma == std::string_view::npos || !value || (std::isinf(single) && single < 0)) fail();
    rest.remove_prefix(comma + 1);
    return single;
  };
  Weight weight{cost(), cost()};
  if (rest.find_first_not_of("0123456789_") != std::string_view::npos) fail();
  if (!rest.empty())
    weight.frames = 1 + static_cast<int>(std::count(rest.begin(), rest.end(), '_'));
  return weight;
}

int ReadIndex(const TextReader& in, int field, const std::string& what) {
  const std::optional<int> value = ParseInt(in.fields()[field]);
  if (!value || *value < 0) in.Fail(Quoted(in.fields()[field]) + " is not " + what);
  return *value;
}

/// One lattice as it is in the file, with its states in any order.
class UnsortedLattice {
 public:
  UnsortedLattice(std::string id, std::string where)
      : id_(std::move(id)), where_(std::move(where)) {}

  void ReadLine(const TextReader& in, const std::function<Phone(int)>& phone_of) {
    const int fields = Size(in.fields());
    if (fields > 4) in.Fail("expected FROM TO LABEL WEIGHT, as `lattice-copy` writes by default");
    const int from = State(ReadIndex(in, 0, "a state's number"));
    Link link{kEnd, kNoPhone, ReadWeight(in, fields <= 2 ? 1 : 3)};
    if (fields > 2) {
      link.to = State(ReadIndex(in, 1, "a state's number"));
      const int label = ReadIndex(in, 2, "a label's number");
      try {
        if (label != 0) link.phone = phone_of(label);
      } catch (const InputError& error) {
        in.Fail(error.what());
      }
    }
    if (!link.weight.is_zero()) states_[from].links.push_back(link);
  }

  NamedLattice Sort() {
    std::vector<int> order = TopologicalOrder();
    for (const int index : order) {
      const Node& state = states_[index];
      if (index != kStart && state.depth == 0) continue;
      for (const Link& link : state.links) {
        Node& next = states_[link.to];
        next.frame = std::max(next.frame, state.frame + link.weight.frames);
        next.depth = std::max(next.depth, state.depth + 1);
      }
    }
    for (auto index = order.rbegin(); index != order.rend(); ++index) {
      Node& state = states_[*index];
      const bool ends = *index == kEnd || std::any_of(state.links.begin(), state.links.end(),
                                                      [&](auto& l) { return states_[l.to].kept; });
      state.kept = ends && (*index == kStart || state.depth > 0);
    }
    order.erase(std::remove_if(order.begin(), order.end(), [&](int i) { return !states_[i].kept; }),
                order.end());
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
      return std::tie(states_[a].frame, states_[a].depth) <
             std::tie(states_[b].frame, states_[b].depth);
    });
    return {id_, Renumbered(order)};
  }

 private:
  static constexpr int kEnd = 0;
  /// The first state that the file names.
  static constexpr int kStart = 1;

  struct Link {
    int to;
    Phone phone;
    Weight weight;
  };
  struct Node {
    std::vector<Link> links;
    int frame = 0;
    /// The most arcs on a path from the start.
    int depth = 0;
    bool kept = false;
  };

  int State(int number) {
    const auto [found, is_new] = indices_.try_emplace(number, Size(states_));
    if (is_new) states_.emplace_back();
    return found->second;
  }

  std::vector<int> TopologicalOrder() const {
    std::vector<int> waiting(states_.size());
    for (const Node& state : states_) {
      for (const Link& link : state.links) ++waiting[link.to];
    }
    std::vector<int> order;
    for (int index = 0; index < Size(states_); ++index) {
      if (waiting[index] == 0) order.push_back(index);
    }
    for (int done = 0; done < Size(order); ++done) {
      for (const Link& link : states_[order[done]].links) {
        if (--waiting[link.to] == 0) order.push_back(link.to);
      }
    }
    if (order.size() < states_.size()) {
      throw InputError(where_, "the lattice " + Quoted(id_) + " has a cycle");
    }
    return order;
  }

  Lattice Renumbered(const std::vector<int>& order) const {
    std::vector<int> nodes(states_.size());
    for (int node = 0; node < Size(order); ++node) nodes[order[node]] = node;
    Lattice lattice;
    for (const int index : order) {
      lattice.frames.push_back(states_[index].frame);
      for (const auto& [to, phone, weight] : states_[index].links) {
        if (!states_[to].kept) continue;
        lattice.arcs.push_back(
            {nodes[index], nodes[to], phone, kNoWord, weight.graph_cost, weight.acoustic_cost});
      }
    }
    return lattice;
  }

  std::string id_;
  std::string where_;
  std::vector<Node> states_{1};
  std::unordered_map<int, int> indices_;
};

}  // namespace

std::vector<NamedLattice> ReadKaldiLattices(const std::string& path,
                                            const std::function<Phone(int)>& phone_of) {
  std::vector<NamedLattice> lattices;
  std::unordered_set<std::string> ids;
  std::optional<UnsortedLattice> current;
  int last_line = 0;
  for (TextReader in(path); in.Next(); last_line = in.line_number()) {
    // A number alone is a final state, unless a blank line has ended the lattice before it.
    const bool may_begin = !current || in.line_number() > last_line + 1;
    if (in.fields().size() == 1 && (may_begin || !IsDigits(in.line()))) {
      if (current) lattices.push_back(current->Sort());
      if (!ids.emplace(in.line()).second) in.Fail(Quoted(in.line()) + " has a lattice already");
      current.emplace(std::string(in.line()), in.Where());
    } else if (current) {
      current->ReadLine(in, phone_of);
    } else {
      in.Fail("expected an utterance id alone on a line, as a text archive of lattices begins");
    }
  }
  if (current) lattices.push_back(current->Sort());
  return lattices;
}

std::string FormatKaldiLattice(const std::string& id, const Lattice& lattice,
                               LatticeLabels labels) {
  std::string text = id + " \n";
  for (const LatticeArc& arc : lattice.arcs) {
    text += fmt::format("{}\t{}\t{}\t{},{},", arc.from, arc.to,
                        labels == LatticeLabels::kPhones ? arc.phone : arc.word, arc.graph_cost,
                        arc.acoustic_cost);
    for (int frame = lattice.frames[arc.from]; frame < lattice.frames[arc.to]; ++frame) {
      text += frame == lattice.frames[arc.from] ? "1" : "_1";
    }
    text += '\n';
  }
  if (lattice.num_nodes() > 0) text += fmt::format("{}\t0,0,\n", lattice.num_nodes() - 1);
  return text + '\n';
}

}  // namespace meant
