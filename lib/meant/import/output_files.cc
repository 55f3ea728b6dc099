#include "meant/import/output_files.h"

#include <fmt/core.h>

#include <cmath>
#include <unordered_map>

#include "meant/base/byte_stream.h"
#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/htk_labels.h"
#include "meant/corpus/kaldi_archive.h"
#include "meant/corpus/npy.h"
#include "meant/corpus/transcript_files.h"
#include "meant/import/ctc.h"
#include "meant/import/json_files.h"
#include "meant/import/output_forms.h"
#include "meant/import/subtitles.h"
#include "meant/import/tables.h"
#include "meant/search/lattice_builder.h"
#include "meant/search/slf.h"

namespace meant {
namespace {

/// Joins the entries ID-1, ID-2, ... into one list for each ID.
std::vector<HypothesisList> GroupByRank(const std::vector<HypothesisList>& entries) {
  std::vector<HypothesisList> lists;
  std::map<std::string, std::map<int, ImportedHypothesis>> ranked;
  for (const auto& [id, origin, hypotheses, file] : entries) {
    const std::size_t dash = id.rfind('-');
    const std::optional<int> rank = ParseInt(id.substr(dash + 1));
    if (dash == std::string::npos || dash == 0 || !rank) {
      throw InputError(origin, Quoted(id) + " does not end in a rank, as in utterance-1");
    }
    auto& list = ranked[id.substr(0, dash)];
    if (list.empty()) lists.push_back({id.substr(0, dash), origin, {}});
    if (!list.emplace(*rank, hypotheses.front()).second) {
      throw InputError(origin, Quoted(id) + " repeats a rank");
    }
  }
  for (HypothesisList& list : lists) {
    for (const auto& entry : ranked[list.id]) list.hypotheses.push_back(entry.second);
  }
  return lists;
}

class OutputReader {
 public:
  explicit OutputReader(const OutputOptions& options) : options_(options) {
    output_.units = options.units;
  }

  void Read(const std::string& path, bool in_folder) {
    ByteStream in(path);
    const OutputForm form = TellForm(in, !options_.symbols.empty());
    if (form == OutputForm::kNpy) return AddPosteriors(IdOfFile(path), ReadNpy(in), path);
    if (form == OutputForm::kKaldiMatrices) {
      return ForEachKaldiMatrix(
          in, [&](const NamedMatrix& each) { AddPosteriors(each.id, each.matrix, path); });
    }
    if (form == OutputForm::kKaldiLattices) {
      RequireSymbols(path, "Kaldi's lattices; give their symbol table");
      return AddLattices(ReadKaldiLattices(in, [&](int n) { return Label(Symbol(n)); }), path);
    }
    std::string bytes = TakeText(in);
    TextReader text(
        form == OutputForm::kJson ? WithoutPartsOfCharacters(std::move(bytes)) : std::move(bytes),
        path);
    if (form == OutputForm::kSlf) {
      auto lattices = ReadSlf(text, [&](const std::string& name) { return Label(name); });
      for (NamedLattice& each : lattices) each.id = IdOfFile(each.id.empty() ? path : each.id);
      AddLattices(std::move(lattices), path);
    } else if (form == OutputForm::kJson) {
      AddLists(ReadJsonHypotheses(text, IdOfFile(path)));
    } else if (form == OutputForm::kTable) {
      AddLists(ReadTableHypotheses(text, IdOfFile(path)));
    } else if (form == OutputForm::kSubtitles) {
      AddText(IdOfFile(path), ReadSubtitles(text), path);
    } else if (const auto labels =
                   ExtensionOf(path) == ".rec" ? ReadTimedLabels(text) : std::nullopt) {
      AddText(IdOfFile(path), Join(*labels, " "), path);
    } else if (in_folder || IsProse(text)) {
      AddWholeText(text);
    } else {
      AddTranscripts(ReadTranscripts(text));
    }
  }

  void AddText(const std::string& id, const std::string& text, const std::string& origin) {
    AddList({id, origin, {{text, {}}}});
  }

  void AddPosteriors(const std::string& id, const Matrix& matrix, const std::string& path) {
    RequireSymbols(path, "posteriors; give their list of tokens");
    const CtcPosteriors posteriors(matrix, options_.symbols, path + ": " + id);
    if (!output_.units && TokensSpellWords(options_.symbols)) output_.units = Units::kWords;
    if (output_.units == Units::kWords) return AddList({id, path, posteriors.Sentences()});
    Lattice lattice = posteriors.Tokens();
    for (LatticeArc& arc : lattice.arcs) {
      if (arc.phone != kNoPhone) arc.phone = Label(posteriors.Name(arc.phone));
    }
    Add(id, std::move(lattice), path);
  }

  RecogniserOutput Take() { return std::move(output_); }

 private:
  int Label(const std::string& text) {
    const auto [found, is_new] = labels_.try_emplace(text, Size(output_.labels));
    if (is_new) output_.labels.push_back(text);
    return found->second;
  }

  const std::string& Symbol(int number) const {
    const auto found = options_.symbols.find(number);
    if (found != options_.symbols.end()) return found->second;
    throw InputError(fmt::format("label {} is not in the symbol table", number));
  }

  void RequireSymbols(const std::string& path, const std::string& what) const {
    if (options_.symbols.empty()) throw InputError(path, "holds " + what + " with --symbols");
  }

  void Add(const std::string& id, Lattice lattice, const std::string& origin) {
    const auto [earlier, is_new] = origins_.try_emplace(id, origin);
    if (!is_new) throw InputError(origin, Quoted(id) + " came already, in " + earlier->second);
    output_.utterances.push_back({id, std::move(lattice)});
  }

  void AddLattices(std::vector<NamedLattice>&& lattices, const std::string& path) {
    // Against C, acoustic costs are worth more than against the recogniser's language model.
    constexpr float kScale = 0.15F;
    for (auto& [id, lattice] : lattices) {
      for (LatticeArc& arc : lattice.arcs) {
        arc.graph_cost -= (kScale - kLatticeAcousticScale) * arc.acoustic_cost;
        arc.acoustic_cost *= kScale;
      }
      Add(id, std::move(lattice), path);
    }
  }

  /// With no scores, a hypothesis is as likely as the inverse of its rank.
  void AddList(const HypothesisList& list) {
    const std::vector<ImportedHypothesis>& all = list.hypotheses;
    const bool scored = Every(all, [](auto& one) { return one.cost; });
    LatticeBuilder builder;
    for (int rank = 0; rank < Size(all); ++rank) {
      const double by_rank = std::log(rank + 1);
      const double cost = rank == 0 ? 0 : scored ? *all[rank].cost - *all[0].cost : by_rank;
      builder.Add(LatticeBuilder::kStart,
                  {LatticeBuilder::kEnd, Label(all[rank].text), by_rank - cost, cost});
    }
    Add(list.id, builder.Build(), list.origin);
  }

  void AddLists(const std::vector<HypothesisList>& lists) {
    for (const HypothesisList& list : options_.ranked_ids ? GroupByRank(lists) : lists) {
      AddList(list);
    }
  }

  void AddWholeText(TextReader& in) {
    std::vector<std::string> lines;
    for (in.Rewind(); in.Next();) lines.emplace_back(in.line());
    AddText(IdOfFile(in.path()), Join(lines, " "), in.path());
  }

  /// Kaldi's programs write numbers for words.
  void AddTranscripts(std::vector<Recording> lines) {
    const bool numbered = !options_.symbols.empty() &&
                          Every(lines, [](auto& line) { return Every(line.words, IsDigits); });
    std::vector<HypothesisList> lists;
    for (Recording& line : lines) {
      try {
        for (std::string& word : line.words) {
          if (numbered) word = Symbol(ParseInt(word).value_or(-1));
        }
      } catch (const InputError& error) {
        throw InputError(line.origin, error.what());
      }
      lists.push_back({line.id, line.origin, {{Join(line.words, " "), {}}}});
    }
    AddLists(lists);
    const auto has_word_for_id = [](const Recording& line) {
      return line.id.size() > 1 && Every(line.id, [](char c) { return c >= 'a' && c <= 'z'; });
    };
    if (!lines.empty() && Every(lines, has_word_for_id)) {
      output_.doubts.push_back(
          lines[0].origin + ": took " + Quoted(lines[0].id) +
          " for an id; if the file holds one recording's words, give its folder instead");
    }
  }

  const OutputOptions& options_;
  RecogniserOutput output_;
  std::unordered_map<std::string, int> labels_{{"", 0}};
  std::unordered_map<std::string, std::string> origins_;
};

}  // namespace

RecogniserOutput ReadRecogniserOutput(const std::vector<std::string>& paths,
                                      const OutputOptions& options) {
  OutputReader reader(options);
  for (const std::string& typed : paths) {
    const std::string path = KaldiTablePath(typed);
    if (IsFolder(path)) {
      for (const std::string& file : OutputFilesIn(path)) reader.Read(file, true);
    } else {
      reader.Read(path, false);
    }
  }
  RecogniserOutput output = reader.Take();
  if (output.utterances.empty()) throw InputError(Join(paths, ", "), "there is no utterance");
  return output;
}

RecogniserOutput OutputOf(const std::vector<OutputInMemory>& utterances,
                          const OutputOptions& options) {
  OutputReader reader(options);
  for (int n = 0; n < Size(utterances); ++n) {
    const std::string id = std::to_string(n + 1);
    if (const auto* text = std::get_if<std::string>(&utterances[n])) {
      reader.AddText(id, CleanLine(*text), "the output");
    } else {
      reader.AddPosteriors(id, std::get<Matrix>(utterances[n]), "the output");
    }
  }
  return reader.Take();
}

}  // namespace meant
