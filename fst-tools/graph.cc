#include <fmt/core.h>

#include <filesystem>

#include "command.h"
#include "meant/graph/dictionary.h"
#include "meant/graph/grammar.h"
#include "meant/graph/openfst.h"
#include "meant/graph/word_graph.h"
#include "meant/language/arpa.h"
#include "meant/language/kaldi_text.h"
#include "meant/language/lexicon_reader.h"

namespace meant::cli {
namespace {

int RunGraph(Flags& flags, Reporter& reporter) {
  std::string lexicon_path;
  std::string lm_path;
  std::string folder;
  flags.Optional("lexicon", "FILE", &lexicon_path, "pronunciations (default: CMUdict)")
      .Required("lm", "ARPA", &lm_path, "the n-gram model")
      .Required("out", "DIR", &folder, "where to write D.fst, G.fst and DG.fst")
      .Parse();
  if (folder.empty()) throw UsageError("--out takes a folder");

  const Lexicon lexicon =
      ReadLexicon(lexicon_path.empty() ? DefaultLexiconPath() : lexicon_path, reporter);
  const StaticGraph grammar = BuildGrammar(lexicon, ReadArpa(lm_path), reporter);
  const PhoneSet& phones = lexicon.phones();
  const std::vector<std::string> words = WordSymbols(lexicon);

  const auto write = [&](const char* name, const StaticGraph& graph,
                         const std::vector<std::string>& inputs) {
    const std::string path = std::filesystem::path(folder) / name;
    WriteOpenFst(path, graph, inputs, words);
    reporter.Note(
        fmt::format("wrote {}: {} states, {} arcs", path, graph.num_states(), graph.num_arcs()));
  };
  write("D.fst", WithoutPositions(BuildDictionary(lexicon), phones.size()), phones.names());
  write("G.fst", grammar, words);
  write("DG.fst", WithoutPositions(BuildWordGraph(lexicon, grammar), phones.size()),
        phones.names());
  return 0;
}

const Registration kGraphCommand({
    "graph",
    Command::Group::kStep,
    "Write a lexicon, a language model and their composition as OpenFst files",
    "[--lexicon FILE] --lm ARPA --out DIR",
    "meant graph --lexicon lexicon.txt --lm lm.arpa --out graph && fstinfo graph/DG.fst",
    RunGraph,
});

}  // namespace
}  // namespace meant::cli
