#include "meant/search/slf.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/htk_labels.h"
#include "meant/search/lattice_builder.h"

namespace meant {
namespace {

/// Takes a value off the front of `rest`, with HTK's quotes and backslashes. Other programs write
/// 'em and 'cause bare, so a quote counts only if it is closed before a space.
std::string TakeValue(std::string_view& rest) {
  std::string_view enders = " \t";
  if (!rest.empty() && (rest[0] == '"' || rest[0] == '\'')) {
    std::size_t close = 1;
    while (close < rest.size() && rest[close] != rest[0]) close += rest[close] == '\\' ? 2 : 1;
    if (close < rest.size() && rest.find_first_not_of(enders, close + 1) != close + 1) {
      enders = rest.substr(0, 1);
      rest.remove_prefix(1);
    }
  }
  std::size_t at = 0;
  while (at < rest.size() && enders.find(rest[at]) == enders.npos) at += rest[at] == '\\' ? 2 : 1;
  std::string value = UnescapeHtk(rest.substr(0, at));
  rest.remove_prefix(std::min(at + 1, rest.size()));
  return value;
}

/// The NAME=VALUE pairs of one line, by their short names.
class Fields {
 public:
  explicit Fields(const TextReader& in) : in_(in) {
    static const std::map<std::string_view, std::string_view> short_names{
        {"VERSION", "V"},  {"UTTERANCE", "U"}, {"SUBLAT", "S"}, {"NODES", "N"},
        {"LINKS", "L"},    {"WORD", "W"},      {"START", "S"},  {"END", "E"},
        {"acoustic", "a"}, {"language", "l"},  {"var", "v"}};
    for (std::string_view rest = in.line(); !rest.empty() && rest[0] != '#'; rest = Trim(rest)) {
      const std::string_view name = rest.substr(0, rest.find_first_of("= \t"));
      if (rest.substr(name.size(), 1) != "=") in.Fail(Quoted(name) + " is not NAME=VALUE");
      rest.remove_prefix(name.size() + 1);
      const auto known = short_names.find(name);
      values_[known == short_names.end() ? name : known->second] = TakeValue(rest);
    }
  }

  bool empty() const { return values_.empty(); }
  bool Has(std::string_view name) const { return values_.count(name) > 0; }
  const std::string& Text(std::string_view name) const { return values_.at(name); }

  std::optional<double> Number(std::string_view name) const {
    if (!Has(name)) return std::nullopt;
    const std::optional<double> value = ParseDouble(Text(name));
    if (!value) in_.Fail(fmt::format("{}= takes a number, not {}", name, Quoted(Text(name))));
    return value;
  }

  /// Must be there.
  int Index(std::string_view name) const {
    const std::optional<int> value = Has(name) ? ParseInt(Text(name)) : std::nullopt;
    if (!value || *value < 0) in_.Fail(fmt::format("expected {}= and a whole number", name));
    return *value;
  }

 private:
  const TextReader& in_;
  std::map<std::string_view, std::string> values_;
};

class SlfLattice {
 public:
  SlfLattice(const TextReader& in, const std::function<int(const std::string&)>& number_of)
      : in_(in), where_(in.Where()), number_of_(number_of) {}

  bool has_body() const { return !nodes_.empty(); }

  void ReadHeader(const Fields& line) {
    if (line.Has("S")) in_.Fail("sub-lattices belong to grammars; expand them with HBuild");
    if (line.Has("U")) id_ = line.Text("U");
    if (line.Has("N")) num_nodes_ = line.Index("N");
    if (line.Has("L")) num_links_ = line.Index("L");
    if (line.Has("start")) start_ = line.Index("start");
    if (line.Has("end")) end_ = line.Index("end");
    base_ = line.Number("base").value_or(base_);
    language_scale_ = line.Number("lmscale").value_or(language_scale_);
    acoustic_scale_ = line.Number("acscale").value_or(acoustic_scale_);
    word_penalty_ = line.Number("wdpenalty").value_or(word_penalty_);
    if (base_ < 0 || base_ == 1) in_.Fail("the base of logarithms cannot be " + line.Text("base"));
  }

  void ReadNode(const Fields& line) { nodes_[NodeNumber(line, "I")].label = Label(line); }

  void ReadLink(const Fields& line) {
    const Link link{NodeNumber(line, "S"), NodeNumber(line, "E"), Label(line),
                    Cost(line, "a"),       Cost(line, "l"),       line.Number("p")};
    if (link.posterior && !(*link.posterior >= 0)) in_.Fail("a posterior cannot be negative");
    nodes_[link.from].leaves = nodes_[link.to].entered = true;
    nodes_[link.from].posterior += link.posterior.value_or(0) + kLeastPosterior;
    links_.push_back(link);
  }

  NamedLattice Finish() {
    if (!num_nodes_ || !num_links_) throw InputError(where_, "the lattice has no N= and L=");
    if (*num_links_ != Size(links_)) {
      throw InputError(where_, fmt::format("L={}, but the lattice has {}; is it cut short?",
                                           *num_links_, Counted(links_.size(), "link")));
    }
    LatticeBuilder builder;
    for (auto& [number, node] : nodes_) {
      node.entry = node.exit = builder.AddNode();
      if (node.label != 0) builder.Add(node.entry, {node.exit = builder.AddNode(), node.label});
      const bool linked = node.entered || node.leaves || links_.empty();
      if (start_ ? number == *start_ : linked && !node.entered)
        builder.Add(LatticeBuilder::kStart, {node.entry});
      if (end_ ? number == *end_ : linked && !node.leaves)
        builder.Add(node.exit, {LatticeBuilder::kEnd});
    }
    const auto all = [&](auto test) { return Every(links_, test); };
    const bool by_posteriors = all([](const Link& l) { return l.posterior && l.language == 0; });
    const bool has_acoustics = !all([](const Link& link) { return link.acoustic == 0; });
    for (const Link& link : links_) {
      const double whole = by_posteriors ? PosteriorCost(link) : WeightedCost(link);
      const double acoustic = has_acoustics ? link.acoustic : whole / kLatticeAcousticScale;
      builder.Add(nodes_[link.from].exit, {nodes_[link.to].entry, link.label,
                                           whole - kLatticeAcousticScale * acoustic, acoustic});
    }
    return {id_, builder.Build(where_, id_.empty() ? in_.path() : id_)};
  }

 private:
  /// Posteriors are printed with few digits, so a zero is only something small.
  static constexpr double kLeastPosterior = 1e-12;

  struct Node {
    int label = 0;
    bool entered = false;
    bool leaves = false;
    double posterior = 0;
    /// In the builder, before and after its label.
    int entry = 0;
    int exit = 0;
  };
  struct Link {
    int from;
    int to;
    int label;
    double acoustic;
    double language;
    std::optional<double> posterior;
  };

  int NodeNumber(const Fields& line, std::string_view name) const {
    const int number = line.Index(name);
    if (!num_nodes_) in_.Fail("nodes and links must follow a line with N= and L=");
    // Some programs count from 1.
    if (number > *num_nodes_) in_.Fail(fmt::format("node {} is past N={}", number, *num_nodes_));
    return number;
  }

  int Label(const Fields& line) const {
    if (!line.Has("W") || line.Text("W") == "!NULL") return 0;
    // Kaldi writes v=0.000000 for no pronunciation in particular.
    const bool is_numbered = line.Has("v") && ParseInt(line.Text("v")) > 0;
    return number_of_(line.Text("W") + (is_numbered ? "(" + line.Text("v") + ")" : ""));
  }

  double Cost(const Fields& line, std::string_view name) const {
    const std::optional<double> score = line.Number(name);
    if (!score) return 0;
    if (base_ == 0 && *score < 0) in_.Fail("with base=0, a likelihood cannot be negative");
    return base_ == 0 ? -std::log(*score) : -*score * std::log(base_);
  }

  double PosteriorCost(const Link& link) {
    return -std::log((*link.posterior + kLeastPosterior) / nodes_[link.from].posterior);
  }

  double WeightedCost(const Link& link) {
    const bool is_word = link.label != 0 || nodes_[link.to].label != 0;
    const double penalty = is_word ? -word_penalty_ * (base_ == 0 ? 1 : std::log(base_)) : 0;
    return kLatticeAcousticScale *
           (acoustic_scale_ * link.acoustic + language_scale_ * link.language + penalty);
  }

  const TextReader& in_;
  std::string where_;
  const std::function<int(const std::string&)>& number_of_;
  std::string id_;
  std::optional<int> num_nodes_, num_links_, start_, end_;
  double base_ = M_E;
  double language_scale_ = 1;
  double acoustic_scale_ = 1;
  double word_penalty_ = 0;
  std::map<int, Node> nodes_;
  std::vector<Link> links_;
};

}  // namespace

std::vector<NamedLattice> ReadSlf(TextReader& in,
                                  const std::function<int(const std::string&)>& number_of) {
  std::vector<NamedLattice> lattices;
  std::optional<SlfLattice> current;
  while (in.Next()) {
    if (in.line() == ".") continue;
    const Fields line(in);
    if (line.empty()) continue;
    const bool in_body = line.Has("I") || line.Has("J");
    if (!current || (!in_body && current->has_body())) {
      if (current) lattices.push_back(current->Finish());
      current.emplace(in, number_of);
    }
    if (line.Has("J")) {
      current->ReadLink(line);
    } else if (line.Has("I")) {
      current->ReadNode(line);
    } else {
      current->ReadHeader(line);
    }
  }
  if (!current) throw InputError(in.path(), "there is no lattice");
  lattices.push_back(current->Finish());
  return lattices;
}

}  // namespace meant
