#include "meant/confusion/paper/cascade_files.h"

#include <fmt/core.h>

#include <filesystem>
#include <optional>
#include <set>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/confusion/phone_files.h"
#include "meant/graph/openfst.h"
#include "meant/language/kaldi_text.h"
#include "meant/language/phone_names.h"

namespace meant {
namespace {

/// For each old label its new one, or none to drop its arcs.
using Relabelling = std::vector<std::optional<Label>>;

/// The names for one side of a file that has none, from the table `name` in the same folder.
std::vector<std::string> NamesBeside(const std::string& path, const char* name,
                                     const StaticGraph& graph, Label Arc::*side) {
  const std::string table = std::filesystem::path(path).replace_filename(name);
  if (!Exists(table)) {
    throw InputError(
        path, fmt::format("it lacks a symbol table; add both with fstsymbols, or put {} beside it",
                          name));
  }
  std::vector<std::string> names = ReadSymbolTable(table);
  for (const Arc& arc : graph.arcs()) {
    const Label label = arc.*side;
    if (label < Size(names) && !names[label].empty()) continue;
    throw InputError(path, fmt::format("its label {} is not in {}", label, table));
  }
  return names;
}

NamedGraph ReadWithNames(const std::string& path, const char* output_table) {
  NamedGraph named = ReadOpenFst(path);
  if (named.input_names.empty()) {
    named.input_names = NamesBeside(path, "phones.txt", named.graph, &Arc::input);
  }
  if (named.output_names.empty()) {
    named.output_names = NamesBeside(path, output_table, named.graph, &Arc::output);
  }
  return named;
}

bool IsEmptySymbol(const std::vector<std::string>& names, Label label) {
  return label == kEpsilon || names[label].empty() || IsDisambiguationSymbol(names[label]);
}

PhoneSet PhonesIn(const std::vector<std::string>& names) {
  std::vector<std::string> speech;
  for (Label label = 0; label < Size(names); ++label) {
    if (IsEmptySymbol(names, label) || MatchPhone(PhoneSet(), names[label]) == kSilence) continue;
    speech.push_back(names[label]);
  }
  return PhoneSet(speech);
}

/// To the numbers of `phones`. Without them, as for words, a label keeps its own.
Relabelling LabelsOf(const std::vector<std::string>& names, const PhoneSet* phones = nullptr) {
  Relabelling labels(names.size(), kEpsilon);
  for (Label label = 0; label < Size(names); ++label) {
    if (IsEmptySymbol(names, label)) continue;
    labels[label] = phones == nullptr ? label : MatchPhone(*phones, names[label]);
  }
  return labels;
}

StaticGraph Relabel(const StaticGraph& graph, const Relabelling& inputs,
                    const Relabelling& outputs) {
  GraphBuilder builder(graph.final_costs());
  for (StateId state = 0; state < graph.num_states(); ++state) {
    for (const Arc& arc : graph.Arcs(state)) {
      const std::optional<Label> input = inputs[arc.input];
      const std::optional<Label> output = outputs[arc.output];
      if (input && output) builder.AddArc(state, {*input, *output, arc.cost, arc.next});
    }
  }
  return builder.Build();
}

std::set<Phone> SpeechPhonesOn(const StaticGraph& graph, Label Arc::*side) {
  std::set<Phone> phones;
  for (const Arc& arc : graph.arcs()) {
    if (arc.*side >= kFirstSpeechPhone) phones.insert(arc.*side);
  }
  return phones;
}

}  // namespace

Cascade ReadCascade(const std::string& c_path, const std::string& dg_path, Reporter& reporter) {
  const NamedGraph c = ReadWithNames(c_path, "phones.txt");
  NamedGraph dg = ReadWithNames(dg_path, "words.txt");
  dg.input_names = MapEach(dg.input_names, WithoutWordPosition);
  const PhoneSet heard = PhonesIn(c.input_names);
  std::set<std::string> read;
  for (Label label = 0; label < Size(dg.input_names); ++label) {
    if (!IsEmptySymbol(dg.input_names, label)) read.insert(dg.input_names[label]);
  }
  const PhoneSet intended = MakePhoneSet(read);
  Cascade cascade{
      heard, Relabel(c.graph, LabelsOf(c.input_names, &heard), LabelsOf(c.output_names, &intended)),
      Relabel(dg.graph, LabelsOf(dg.input_names, &intended), LabelsOf(dg.output_names)),
      dg.output_names};

  const std::set<Phone> written = SpeechPhonesOn(cascade.c, &Arc::output);
  if (written.empty()) throw InputError(c_path, "it writes no phone that " + dg_path + " reads");
  std::vector<std::string> missing;
  for (const Phone phone : SpeechPhonesOn(cascade.dg, &Arc::input)) {
    if (written.count(phone) == 0) missing.push_back(intended.Name(phone));
  }
  if (!missing.empty()) {
    reporter.Note(
        fmt::format("{} never writes {}, so the words of {} that need them cannot be found", c_path,
                    Join(missing, " "), dg_path));
  }
  return cascade;
}

}  // namespace meant
