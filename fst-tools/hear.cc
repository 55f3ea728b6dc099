#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/graph/word_graph.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/steps.h"
#include "meant/language/arpa.h"
#include "meant/language/kaldi_text.h"
#include "meant/search/lattice_io.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

/// Writes NAME.lat, and its symbol table NAME.txt.
void WriteLattices(const std::string& name, const std::vector<std::string>& entries,
                   const std::vector<std::string>& symbols) {
  WriteFileAtomically(name + ".txt", FormatSymbolTable(symbols), Access::kOwnerOnly);
  WriteFileAtomically(name + ".lat", Join(entries, ""), Access::kOwnerOnly);
}

int RunHear(Flags& flags, Reporter& reporter) {
  std::string lm, lexicon_path, folder;
  RecordingFlags input(flags, false);
  AcousticFlags source(flags, kDefaultModelHelp);
  const auto files =
      flags.Optional("lm", "ARPA", &lm, "hear through a word recogniser, not a phone loop")
          .Optional("lexicon", "FILE", &lexicon_path,
                    "with --lm (default: the profile's, or else CMUdict)")
          .Optional("lattices", "DIR", &folder,
                    "also write phones.lat and, with --lm, words.lat, with their symbol tables")
          .Parse(0, Flags::kAnyNumber);
  if (lm.empty() && !lexicon_path.empty()) throw UsageError("--lexicon needs --lm");
  const bool lattices = !folder.empty();
  if (lattices) CheckWritable(folder + "/phones.lat");
  const std::vector<Recording> recordings = input.Read(files, reporter);
  const Acoustics acoustics = source.Load(recordings);
  const Model& model = acoustics.model;
  const Lexicon lexicon = lm.empty() ? Lexicon() : acoustics.LexiconAt(lexicon_path, reporter);
  const StaticGraph graph =
      lm.empty() ? StaticGraph() : BuildWordGraph(lexicon, ReadArpa(lm), reporter);

  const PhoneRecogniser loop(model, {false, false, lattices});
  const DecoderPool words(model.hmms, graph);
  const Weights weights = ForSearch(kDefaultPlainTuning);
  const PackedGmms gmms(model.gmms);
  const RecordingSet set(recordings, model.front_end, RecordingSet::Cut::kPieces, acoustics.mean);
  std::vector<std::string> phone_lattices(recordings.size()), word_lattices(recordings.size());
  const auto text_of = [&](int i) {
    std::vector<Heard> pieces;
    for (const Speech& segment : set.Segments(i)) {
      GmmScorer scorer(gmms, set.Features(i, segment));
      if (lm.empty()) {
        pieces.push_back(loop.Hear(scorer));
      } else {
        const Lattice lattice = words.Decode(scorer, WordSearch(weights, lattices)).lattice;
        pieces.push_back({lattice, BestPath(lattice, weights).SpeechPhones()});
      }
    }
    const Heard heard = Concatenate(pieces);
    std::string line = recordings[i].id;
    if (lattices) phone_lattices[i] = FormatKaldiLattice(line, heard.lattice);
    if (lattices && !lm.empty()) {
      word_lattices[i] = FormatKaldiLattice(line, heard.lattice, LatticeLabels::kWords);
    }
    for (const Phone phone : heard.phones) line += ' ' + model.phones.Name(phone);
    return line + '\n';
  };
  const int status = PrintEach(Size(recordings), text_of, reporter);
  if (lattices) WriteLattices(folder + "/phones", phone_lattices, model.phones.names());
  if (lattices && !lm.empty())
    WriteLattices(folder + "/words", word_lattices, WordSymbols(lexicon));
  return status;
}

const Registration kHearCommand(
    {"hear", Command::Group::kStep, "Print the phones that are heard, and write lattices",
     "[--model MODEL | --profile PROFILE] [--lm ARPA] [--lattices DIR] (--data DIR | AUDIO...)",
     "meant hear --data recordings --lattices lattices >heard.txt", RunHear});

}  // namespace
}  // namespace meant::cli
