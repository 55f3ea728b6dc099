#include "command.h"
#include "meant/base/files.h"
#include "meant/confusion/paper/text_format.h"
#include "meant/graph/dictionary.h"
#include "meant/graph/grammar.h"
#include "meant/graph/openfst.h"
#include "meant/graph/word_graph.h"
#include "meant/language/arpa.h"
#include "meant/language/kaldi_text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/pretrained/hub/peft.h"
#include "meant/profile/profile.h"

namespace meant::cli {
namespace {

int RunExport(Flags& flags, Reporter& reporter) {
  std::string path, folder;
  flags.Required("profile", "PROFILE", &path, "the speaker's, from meant enroll")
      .Required("out", "DIR", &folder, "where to write the files, for their owner alone")
      .Parse();
  if (folder.empty()) throw UsageError("--out takes a folder");
  const Profile profile = Profile::Load(path);
  const Lexicon& lexicon = profile.lexicon;
  const std::vector<std::string>& phones = lexicon.phones().names();
  const std::vector<std::string> words = WordSymbols(lexicon);

  const auto write_graph = [&](const char* name, const StaticGraph& graph, const auto& inputs,
                               const auto& outputs) {
    WriteOpenFst(folder + "/" + name, graph, inputs, outputs, Access::kOwnerOnly);
  };
  const std::optional<HmmSystem>& hmms = profile.hmms;
  if (hmms) {
    write_graph("C.fst", hmms->paper.wfst, phones, phones);
    write_graph("C-metamodel.fst", hmms->paper.metamodels, phones, phones);
  }
  write_graph("D.fst", WithoutPositions(BuildDictionary(lexicon), Size(phones)), phones, words);
  Reporter silent;  // Enrolment has said what the grammar leaves out.
  write_graph("G.fst", BuildGrammar(lexicon, profile.grammar, silent), words, words);
  write_graph("DG.fst",
              WithoutPositions(BuildWordGraph(lexicon, profile.grammar, silent), Size(phones)),
              phones, words);

  const auto write = [&](const char* name, const std::string& text) {
    WriteFileAtomically(folder + "/" + name, text, Access::kOwnerOnly);
  };
  const ConfusionCounts& counts = hmms ? hmms->paper.counts : profile.habits;
  write("phones.txt", FormatSymbolTable(phones));
  write("words.txt", FormatSymbolTable(words));
  write("counts.txt", ToText(counts));
  if (hmms) write("si.txt", ToText(ConfusionModel{counts.phones, hmms->model.si_confusions, {}}));
  write("lm.arpa", FormatArpa(profile.grammar));
  WriteLexicon(folder + "/lexicon.txt", lexicon, Access::kOwnerOnly);
  ExportAdapters(profile.pretrained, folder + "/adapter");
  reporter.Note("wrote " + folder);
  return 0;
}

const Registration kExportCommand(
    {"export", Command::Group::kStep,
     "Write a profile's transducers, confusions, language and adapter as ordinary files",
     "--profile PROFILE --out DIR",
     "meant export --profile speaker.profile --out parts && fstinfo parts/C.fst", RunExport});

}  // namespace
}  // namespace meant::cli
