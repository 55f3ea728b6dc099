#include "meant/graph/openfst.h"

#include <fmt/core.h>
#include <fst/arcsort.h>

#include <map>
#include <sstream>

#include "meant/base/byte_stream.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/graph/vector_fst.h"

namespace meant {
namespace {

/// Makes OpenFst mark a failed result with kError, where by default it ends the process.
void KeepOpenFstFromExiting() {
  [[maybe_unused]] static const bool once = FLAGS_fst_error_fatal = false;
}

fst::SymbolTable ToSymbolTable(const std::vector<std::string>& names, const std::string& path) {
  fst::SymbolTable table("");
  for (Label label = 0; label < Size(names); ++label) {
    if (table.Member(names[label])) {
      throw InputError(
          path, fmt::format("an OpenFst file cannot hold two symbols spelt \"{}\"", names[label]));
    }
    table.AddSymbol(names[label], label);
  }
  return table;
}

InputError Damaged(const std::string& path, const std::string& fault) {
  return {path, "the file is damaged: " + fault};
}

// OpenFst's own readers trust the counts and offsets in a file, so these are ours.
template <typename Value>
Value Take(std::istream& in) {
  Value value{};
  in.read(reinterpret_cast<char*>(&value), sizeof value);
  return value;
}

std::string TakeString(std::istream& in) {
  std::string text;
  for (auto size = Take<std::uint32_t>(in); size > 0; --size) text += Take<char>(in);
  return text;
}

/// One side's labels, numbered densely.
struct Alphabet {
  void Read(std::istream& in) {
    Take<std::int32_t>(in);  // A magic number.
    fst::SymbolTable table(TakeString(in));
    Take<std::int64_t>(in);  // The next free key.
    for (auto size = Take<std::uint64_t>(in); size > 0; --size) {
      const std::string name = TakeString(in);
      table.AddSymbol(name, Take<std::int64_t>(in));
    }
    std::map<std::int64_t, std::string> by_key{{kEpsilon, "<eps>"}};
    for (const auto& symbol : table) {
      if (symbol.Label() >= 0) by_key[symbol.Label()] = symbol.Symbol();
    }
    for (const auto& [key, name] : by_key) {
      labels[key] = Size(names);
      names.push_back(name);
    }
  }
  bool Has(Label key) const { return names.empty() ? key >= 0 : labels.count(key) > 0; }
  Label Find(Label key) const { return names.empty() ? key : labels.at(key); }

  /// Empty without a symbol table.
  std::vector<std::string> names;
  std::map<std::int64_t, Label> labels;
};

/// A file's content, not yet checked. Its arcs are laid out as ours are.
struct StoredFst {
  Alphabet inputs, outputs;
  StateId start = 0;
  std::vector<float> final_costs;
  std::vector<std::pair<StateId, Arc>> arcs;
};

void ReadVectorStates(std::istream& in, const fst::FstHeader& header, StoredFst& stored) {
  // A file that was streamed out has no count, and is read to its end.
  const bool streamed = header.NumStates() == fst::kNoStateId;
  for (StateId state = 0; streamed ? in.peek() != EOF : state < header.NumStates(); ++state) {
    stored.final_costs.push_back(Take<float>(in));
    for (auto arcs = Take<std::uint64_t>(in); arcs > 0; --arcs) {
      stored.arcs.emplace_back(state, Take<Arc>(in));
    }
  }
}

void ReadConstStates(std::istream& in, const fst::FstHeader& header, const std::string& path,
                     StoredFst& stored) {
  struct State {
    float final_cost;
    std::uint32_t first_arc, arcs, input_epsilons, output_epsilons;
  };
  const bool aligned =
      header.Version() == 1 || (header.GetFlags() & fst::FstHeader::IS_ALIGNED) != 0;
  std::vector<State> states;
  if (aligned) fst::AlignInput(in);
  while (Size(states) < header.NumStates()) states.push_back(Take<State>(in));
  if (aligned) fst::AlignInput(in);
  for (const State& state : states) {
    if (state.first_arc != stored.arcs.size()) throw Damaged(path, "its arcs are out of order");
    for (auto arcs = state.arcs; arcs > 0; --arcs) {
      stored.arcs.emplace_back(Size(stored.final_costs), Take<Arc>(in));
    }
    stored.final_costs.push_back(state.final_cost);
  }
}

/// OpenFst prints its complaints, so whatever can be is checked before it looks.
StoredFst Parse(const std::string& bytes, const std::string& path) {
  constexpr std::string_view kMagic = "\xD6\xFD\xB2\x7E";
  if (bytes.compare(0, kMagic.size(), kMagic) != 0) {
    throw InputError(path, "not a binary OpenFst file; fstcompile makes one from text");
  }
  std::istringstream in(bytes);
  // Without this, a damaged length has OpenFst read on for gigabytes past the end.
  in.exceptions(std::ios::failbit);
  try {
    fst::FstHeader header;
    header.Read(in, path);
    const bool is_const = header.FstType() == "const";
    if ((!is_const && header.FstType() != "vector") || header.ArcType() != fst::StdArc::Type()) {
      throw InputError(path,
                       "only vector and const transducers with standard arcs are read; "
                       "see fstinfo, fstconvert and fstmap");
    }
    StoredFst stored;
    stored.start = static_cast<StateId>(header.Start());
    if ((header.GetFlags() & fst::FstHeader::HAS_ISYMBOLS) != 0) stored.inputs.Read(in);
    if ((header.GetFlags() & fst::FstHeader::HAS_OSYMBOLS) != 0) stored.outputs.Read(in);
    is_const ? ReadConstStates(in, header, path, stored) : ReadVectorStates(in, header, stored);
    return stored;
  } catch (const Error&) {
    throw;
  } catch (const std::exception&) {
    throw Damaged(path, "it ends too soon, or a size in it is wrong");
  }
}

}  // namespace

void WriteOpenFst(const std::string& path, const StaticGraph& graph,
                  const std::vector<std::string>& input_names,
                  const std::vector<std::string>& output_names, Access access) {
  KeepOpenFstFromExiting();
  fst::StdVectorFst machine = ToVectorFst(graph, [](StateId, const Arc& arc) { return arc; });
  fst::ArcSort(&machine, fst::ILabelCompare<fst::StdArc>());
  const fst::SymbolTable inputs = ToSymbolTable(input_names, path);
  const fst::SymbolTable outputs = ToSymbolTable(output_names, path);
  if (!input_names.empty()) machine.SetInputSymbols(&inputs);
  if (!output_names.empty()) machine.SetOutputSymbols(&outputs);
  std::ostringstream out;
  if (!machine.Write(out, fst::FstWriteOptions(path))) throw Error(path + ": cannot be written");
  WriteFileAtomically(path, out.str(), access);
}

NamedGraph ReadOpenFst(const std::string& path) {
  KeepOpenFstFromExiting();
  const StoredFst stored = Parse(ByteStream(path).TakeRest(), path);
  const auto& [inputs, outputs, start, final_costs, arcs] = stored;
  if (final_costs.empty()) return {{}, inputs.names, outputs.names};
  const auto is_state = [&](StateId id) { return id >= 0 && id < Size(stored.final_costs); };
  const auto require = [&](bool condition, StateId state, const char* fault) {
    if (!condition) throw Damaged(path, fmt::format("state {} has {}", state, fault));
  };
  if (!is_state(start)) throw Damaged(path, "it has no start state");

  // The start trades numbers with state 0.
  const auto number = [&](StateId id) {
    return id == stored.start ? 0 : id == 0 ? stored.start : id;
  };
  GraphBuilder graph(final_costs);
  auto next = arcs.begin();
  for (StateId state = 0; state < Size(final_costs); ++state) {
    require(final_costs[state] > -kInfiniteCost, state, "an impossible final cost");
    graph.SetFinal(number(state), final_costs[state]);
    for (; next != arcs.end() && next->first == state; ++next) {
      const Arc& arc = next->second;
      require(is_state(arc.next), state, "an arc to a state that does not exist");
      require(arc.cost > -kInfiniteCost, state, "an arc with an impossible cost");
      require(inputs.Has(arc.input) && outputs.Has(arc.output), state,
              "an arc whose label is no symbol");
      if (arc.cost == kInfiniteCost) continue;
      graph.AddArc(number(state),
                   {inputs.Find(arc.input), outputs.Find(arc.output), arc.cost, number(arc.next)});
    }
  }
  return {graph.Build(), inputs.names, outputs.names};
}

}  // namespace meant
