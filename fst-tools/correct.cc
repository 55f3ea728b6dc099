#include <iostream>

#include "command.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/cascade_files.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/phone_files.h"

namespace meant::cli {
namespace {

int Correct(Flags& flags, Reporter& reporter) {
  std::string c_path;
  std::string dg_path;
  std::string symbols;
  CorrectionOptions options;
  const std::string path =
      flags.Required("confusions", "FST", &c_path, "C, from heard phones to intended ones")
          .Required("graph", "FST", &dg_path, "D∘G, from intended phones to words")
          .Optional("lattice-phones", "FILE", &symbols,
                    "HEARD holds Kaldi text lattices, with this symbol table")
          .Optional("acoustic-scale", "ALPHA", &options.acoustic_scale, "of the lattices' costs")
          .Optional("confusion-scale", "KAPPA", &options.confusion_scale, "of C's costs")
          .Optional("word-penalty", "COST", &options.word_penalty, "added for each word")
          .Optional("beam", "COST", &options.beam, "wider is slower and more exact")
          .Optional("max-active", "N", &options.max_active, "hypotheses kept at a lattice node")
          .Parse(1, 1)[0];

  const Cascade cascade = ReadCascade(c_path, dg_path, reporter);
  const std::vector<NamedLattice> heard = symbols.empty()
                                              ? ReadHeardStrings(path, cascade.heard)
                                              : ReadHeardLattices(path, symbols, cascade.heard);
  if (heard.empty()) throw InputError(path, "there is no utterance to correct");
  const Corrector corrector(cascade.c, cascade.dg);
  ProgressCounter progress(reporter, "correcting", Size(heard));
  const std::vector<Correction> corrections = ParallelMap(Size(heard), [&](int index) {
    Correction correction = corrector.Correct(heard[index].lattice, options);
    progress.Step();
    return correction;
  });

  int failures = 0;
  for (int index = 0; index < Size(heard); ++index) {
    std::cout << heard[index].id;
    for (const Word word : corrections[index].words) std::cout << ' ' << cascade.words[word];
    std::cout << '\n';
    if (corrections[index].found()) continue;
    reporter.Note(path + ": no words could have been heard as " + Quoted(heard[index].id));
    ++failures;
  }
  if (failures == 0) return 0;
  reporter.Note(Counted(failures, "utterance") + " could not be corrected");
  return 1;
}

const Registration registration(
    {"correct", Command::Group::kStep,
     "Find the words that were meant, given heard phone strings or lattices",
     "--confusions FST --graph FST HEARD",
     "meant correct --confusions C.fst --graph DG.fst heard.txt", Correct});

}  // namespace
}  // namespace meant::cli
