#include "meant/graph/openfst.h"

#include <fmt/core.h>
#include <fst/arcsort.h>
#include <fst/verify.h>

#include <map>
#include <memory>
#include <sstream>

#include "meant/base/byte_stream.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/graph/vector_fst.h"

namespace meant {
namespace {

using fst::StdArc;
using fst::StdVectorFst;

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

fst::SymbolTable ReadSymbolTable(std::istream& in) {
  Take<std::int32_t>(in);  // A magic number.
  fst::SymbolTable table(TakeString(in));
  Take<std::int64_t>(in);  // The next free key.
  for (auto size = Take<std::uint64_t>(in); size > 0; --size) {
    const std::string name = TakeString(in);
    table.AddSymbol(name, Take<std::int64_t>(in));
  }
  return table;
}

void ReadVectorStates(std::istream& in, const fst::FstHeader& header, StdVectorFst& machine) {
  // A file that was streamed out has no count, and is read to its end.
  while (header.NumStates() == fst::kNoStateId ? in.peek() != EOF
                                               : machine.NumStates() < header.NumStates()) {
    const StateId state = machine.AddState();
    machine.SetFinal(state, Take<float>(in));
    for (auto arcs = Take<std::uint64_t>(in); arcs > 0; --arcs) {
      machine.AddArc(state, Take<StdArc>(in));
    }
  }
}

void ReadConstStates(std::istream& in, const fst::FstHeader& header, const std::string& path,
                     StdVectorFst& machine) {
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
  std::uint32_t arcs_read = 0;
  for (const State& stored : states) {
    if (stored.first_arc != arcs_read) throw Damaged(path, "its arcs are out of order");
    const StateId state = machine.AddState();
    machine.SetFinal(state, stored.final_cost);
    for (; arcs_read - stored.first_arc < stored.arcs; ++arcs_read) {
      machine.AddArc(state, Take<StdArc>(in));
    }
  }
}

/// OpenFst prints its complaints, so whatever can be is checked before it looks.
std::unique_ptr<StdVectorFst> Parse(const std::string& bytes, const std::string& path) {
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
    if ((!is_const && header.FstType() != "vector") || header.ArcType() != StdArc::Type()) {
      throw InputError(path,
                       "only vector and const transducers with standard arcs are read; "
                       "see fstinfo, fstconvert and fstmap");
    }
    const auto table = [&](int flag) {
      return (header.GetFlags() & flag) != 0
                 ? std::make_unique<fst::SymbolTable>(ReadSymbolTable(in))
                 : nullptr;
    };
    auto machine = std::make_unique<StdVectorFst>();
    machine->SetInputSymbols(table(fst::FstHeader::HAS_ISYMBOLS).get());
    machine->SetOutputSymbols(table(fst::FstHeader::HAS_OSYMBOLS).get());
    is_const ? ReadConstStates(in, header, path, *machine) : ReadVectorStates(in, header, *machine);
    machine->SetStart(static_cast<StateId>(header.Start()));
    return machine;
  } catch (const Error&) {
    throw;
  } catch (const std::exception&) {
    throw Damaged(path, "it ends too soon, or a size in it is wrong");
  }
}

/// One side's labels, numbered densely.
class Alphabet {
 public:
  explicit Alphabet(const fst::SymbolTable* table) {
    if (table == nullptr) return;
    std::map<std::int64_t, std::string> by_key{{kEpsilon, "<eps>"}};
    for (const auto& symbol : *table) {
      if (symbol.Label() >= 0) by_key[symbol.Label()] = symbol.Symbol();
    }
    for (const auto& [key, name] : by_key) {
      labels_[key] = Size(names_);
      names_.push_back(name);
    }
  }

  bool Has(Label key) const { return names_.empty() ? key >= 0 : labels_.count(key) > 0; }
  Label Find(Label key) const { return names_.empty() ? key : labels_.at(key); }
  const std::vector<std::string>& names() const { return names_; }

 private:
  std::vector<std::string> names_;
  std::map<std::int64_t, Label> labels_;
};

}  // namespace

void WriteOpenFst(const std::string& path, const StaticGraph& graph,
                  const std::vector<std::string>& input_names,
                  const std::vector<std::string>& output_names, Access access) {
  KeepOpenFstFromExiting();
  StdVectorFst machine = ToVectorFst(graph, [](StateId, const Arc& arc) { return arc; });
  fst::ArcSort(&machine, fst::ILabelCompare<StdArc>());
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
  const std::unique_ptr<StdVectorFst> stored = Parse(ByteStream(path).TakeRest(), path);
  const Alphabet inputs(stored->InputSymbols());
  const Alphabet outputs(stored->OutputSymbols());
  const int num_states = stored->NumStates();
  const auto is_state = [&](StateId state) { return state >= 0 && state < num_states; };
  const auto require = [&](bool condition, StateId state, const char* fault) {
    if (!condition) throw Damaged(path, fmt::format("state {} has {}", state, fault));
  };
  if (num_states > 0 && !is_state(stored->Start())) throw Damaged(path, "it has no start state");

  // The copy has the new labels, and none of the properties that the file merely claims.
  StdVectorFst machine;
  machine.AddStates(num_states);
  if (num_states > 0) machine.SetStart(stored->Start());
  for (StateId state = 0; state < num_states; ++state) {
    require(stored->Final(state).Member(), state, "an impossible final cost");
    machine.SetFinal(state, stored->Final(state));
    for (fst::ArcIterator<StdVectorFst> arcs(*stored, state); !arcs.Done(); arcs.Next()) {
      const StdArc& arc = arcs.Value();
      require(is_state(arc.nextstate), state, "an arc to a state that does not exist");
      require(arc.weight.Member(), state, "an arc with an impossible cost");
      require(inputs.Has(arc.ilabel) && outputs.Has(arc.olabel), state,
              "an arc whose label is no symbol");
      machine.AddArc(
          state, {inputs.Find(arc.ilabel), outputs.Find(arc.olabel), arc.weight, arc.nextstate});
    }
  }
  if (!fst::Verify(machine)) throw Damaged(path, "OpenFst finds it inconsistent");
  return {ToStaticGraph(machine), inputs.names(), outputs.names()};
}

}  // namespace meant
