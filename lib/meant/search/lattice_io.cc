#include "meant/search/lattice_io.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <unordered_set>

#include "meant/base/byte_stream.h"
#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/search/lattice_builder.h"

namespace meant {
namespace {

using Link = LatticeBuilder::Link;
using PhoneOf = std::function<Phone(int)>;

constexpr std::size_t kLongestId = 4096;
constexpr std::string_view kOpenFstMagic = "\xD6\xFD\xB2\x7E";

/// Infinity is a cost, that of what is impossible.
bool IsCost(double cost) { return cost > -LatticeBuilder::kMostCost; }

/// One lattice, by the file's numbers for its states. The first state to be named is the start.
class Entry {
 public:
  Entry(std::string id, std::string where, const PhoneOf& phone_of)
      : id_(std::move(id)), where_(std::move(where)), phone_of_(phone_of) {}

  int Node(std::int64_t state) {
    const auto [found, is_new] = nodes_.try_emplace(state, LatticeBuilder::kStart);
    if (is_new && nodes_.size() > 1) found->second = builder_.AddNode();
    return found->second;
  }

  /// `link` has the file's label.
  template <typename Reader>
  void Add(int from, Link link, const Reader& in) {
    try {
      if (link.label != 0) link.label = phone_of_(link.label);
    } catch (const InputError& error) {
      in.Fail(error.what());
    }
    builder_.Add(from, link);
  }

  NamedLattice Finish() { return {id_, builder_.Build(where_, id_)}; }

 private:
  std::string id_;
  std::string where_;
  const PhoneOf& phone_of_;
  LatticeBuilder builder_;
  std::unordered_map<std::int64_t, int> nodes_;
};

/// "graph,acoustic" or "graph,acoustic,id_id_id", which is left out where it is all zero.
Link ReadTextWeight(const TextReader& in, int field) {
  Link link{LatticeBuilder::kEnd};
  if (field == Size(in.fields())) return link;
  std::string_view rest = in.fields()[field];
  const auto fail = [&] {
    in.Fail(Quoted(in.fields()[field]) + " is no weight of the form GRAPH,ACOUSTIC[,ID_ID_ID]");
  };
  for (double* cost : {&link.graph_cost, &link.acoustic_cost}) {
    const std::string_view number = rest.substr(0, rest.find(','));
    *cost = ParseDouble(number).value_or(NAN);
    if (!IsCost(*cost)) fail();
    rest.remove_prefix(std::min(number.size() + 1, rest.size()));
  }
  if (rest.find_first_not_of("0123456789_") != std::string_view::npos) fail();
  if (!rest.empty()) link.frames = 1 + static_cast<int>(std::count(rest.begin(), rest.end(), '_'));
  return link;
}

int ReadIndex(const TextReader& in, int field, const std::string& what) {
  const std::optional<int> value = ParseInt(in.fields()[field]);
  if (!value || *value < 0) in.Fail(Quoted(in.fields()[field]) + " is not " + what);
  return *value;
}

void ReadTextLine(const TextReader& in, Entry& entry) {
  const int fields = Size(in.fields());
  if (fields > 5) in.Fail("expected FROM TO LABEL WEIGHT, as `lattice-copy` writes by default");
  const int from = entry.Node(ReadIndex(in, 0, "a state's number"));
  if (fields <= 2) return entry.Add(from, ReadTextWeight(in, 1), in);
  // A Lattice, unlike a CompactLattice, has a transition id before the label.
  const int label_field = fields == 5 || (fields == 4 && IsDigits(in.fields()[3])) ? 3 : 2;
  Link link = ReadTextWeight(in, label_field + 1);
  link.to = entry.Node(ReadIndex(in, 1, "a state's number"));
  link.label = ReadIndex(in, label_field, "a label's number");
  if (label_field == 3 && ReadIndex(in, 2, "a transition id") != 0) ++link.frames;
  entry.Add(from, link, in);
}

std::vector<NamedLattice> ReadTextArchive(TextReader& in, const PhoneOf& phone_of) {
  std::vector<NamedLattice> lattices;
  std::unordered_set<std::string> ids;
  std::optional<Entry> current;
  for (int last_line = 0; in.Next(); last_line = in.line_number()) {
    // A number alone is a final state, unless a blank line has ended the lattice before it.
    const bool may_begin = !current || in.line_number() > last_line + 1;
    if (in.fields().size() == 1 && (may_begin || !IsDigits(in.line()))) {
      if (current) lattices.push_back(current->Finish());
      if (!ids.emplace(in.line()).second) in.Fail(Quoted(in.line()) + " has a lattice already");
      current.emplace(std::string(in.line()), in.Where(), phone_of);
    } else if (current) {
      ReadTextLine(in, *current);
    } else {
      in.Fail("expected an utterance id alone on a line, as a text archive of lattices begins");
    }
  }
  if (current) lattices.push_back(current->Finish());
  return lattices;
}

/// An OpenFst VectorFst with one of Kaldi's weights. No count is trusted: memory is taken only for
/// the states and arcs that are really there.
class BinaryLattice {
 public:
  explicit BinaryLattice(ByteStream& in) : in_(in) {}

  void Read(Entry& entry) {
    ReadHeader();
    entry.Node(start_);
    for (std::int64_t state = 0; state < num_states_; ++state) {
      const int from = entry.Node(state);
      entry.Add(from, Weight(), in_);
      const auto arcs = in_.TakeValue<std::int64_t>();
      if (arcs < 0) in_.Fail("the lattice is damaged: a count of arcs is negative");
      for (std::int64_t arc = 0; arc < arcs; ++arc) {
        const auto transition = in_.TakeValue<std::int32_t>();
        const auto label = in_.TakeValue<std::int32_t>();
        Link link = Weight();
        const auto next = in_.TakeValue<std::int32_t>();
        if (next < 0 || next >= num_states_) in_.Fail("the lattice is damaged: no such state");
        link.to = entry.Node(next);
        link.label = label;
        if (!compact_ && transition != 0) link.frames = 1;
        entry.Add(from, link, in_);
      }
    }
  }

 private:
  int Length(int most) {
    const auto length = in_.TakeValue<std::int32_t>();
    if (length < 0 || length > most) in_.Fail("the lattice is damaged: a length is out of range");
    return length;
  }

  void ReadHeader() {
    constexpr int kLongestName = 64;
    constexpr int kSymbolTableFlags = 3;
    if (in_.Take(kOpenFstMagic.size()) != kOpenFstMagic) in_.Fail("expected a binary lattice");
    const std::string container(in_.Take(Length(kLongestName)));
    const std::string arcs(in_.Take(Length(kLongestName)));
    compact_ = arcs == "compactlattice44" || arcs == "compactlattice84";
    doubles_ = arcs == "lattice8" || arcs == "compactlattice84";
    if (container != "vector" || !(compact_ || doubles_ || arcs == "lattice4")) {
      in_.Fail(fmt::format("a {} FST with {} arcs is not one of Kaldi's lattices",
                           Quoted(CleanLine(container)), Quoted(CleanLine(arcs))));
    }
    in_.TakeValue<std::int32_t>();  // The version.
    if ((in_.TakeValue<std::int32_t>() & kSymbolTableFlags) != 0) {
      in_.Fail("the lattice holds symbol tables, which Kaldi's do not");
    }
    in_.TakeValue<std::uint64_t>();  // The properties.
    start_ = in_.TakeValue<std::int64_t>();
    num_states_ = in_.TakeValue<std::int64_t>();
    in_.TakeValue<std::int64_t>();  // The number of arcs, which is often left at zero.
    if (start_ < -1 || start_ >= num_states_) in_.Fail("the lattice is damaged: no such start");
  }

  Link Weight() {
    constexpr int kMostFrames = 1 << 24;
    Link link{LatticeBuilder::kEnd};
    for (double* cost : {&link.graph_cost, &link.acoustic_cost}) {
      *cost = doubles_ ? in_.TakeValue<double>() : in_.TakeValue<float>();
      if (!IsCost(*cost)) in_.Fail("the lattice is damaged: a cost is not a number");
    }
    if (compact_) link.frames = Length(kMostFrames);
    in_.Take(link.frames * sizeof(std::int32_t));
    frames_ += link.frames + 1;
    if (frames_ > INT32_MAX) in_.Fail("the lattice is too large");
    return link;
  }

  ByteStream& in_;
  bool compact_ = false;
  bool doubles_ = false;
  std::int64_t start_ = 0;
  std::int64_t num_states_ = 0;
  std::int64_t frames_ = 0;
};

std::vector<NamedLattice> ReadBinaryArchive(ByteStream& in, const PhoneOf& phone_of) {
  std::vector<NamedLattice> lattices;
  std::unordered_set<std::string> ids;
  while (!in.Peek(1).empty()) {
    const std::string id(Trim(CleanLine(in.TakeThrough(' ', kLongestId))));
    if (!ids.insert(id).second) in.Fail(Quoted(id) + " has a lattice already");
    Entry entry(id, in.path(), phone_of);
    BinaryLattice(in).Read(entry);
    lattices.push_back(entry.Finish());
  }
  return lattices;
}

}  // namespace

bool StartsBinaryLattices(std::string_view bytes) {
  const std::size_t space = bytes.find(' ');
  return space != std::string_view::npos && StartsWith(bytes.substr(space + 1), kOpenFstMagic);
}

std::vector<NamedLattice> ReadKaldiLattices(ByteStream& in, const PhoneOf& phone_of) {
  if (StartsBinaryLattices(in.Peek(kLongestId))) return ReadBinaryArchive(in, phone_of);
  TextReader text(TakeText(in), in.path());
  return ReadTextArchive(text, phone_of);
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
