#include <algorithm>
#include <iostream>
#include <tuple>

#include "command.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/paper/cascade_files.h"
#include "meant/confusion/phone_files.h"
#include "meant/import/correct_output.h"
#include "output_flags.h"

namespace meant::cli {
namespace {

/// Returns the exit status.
int PrintCorrected(const std::vector<CorrectedUtterance>& utterances, Reporter& reporter) {
  int failures = 0;
  for (const auto& [id, words, failed] : utterances) {
    std::cout << id << (words.empty() ? "" : " ") << Join(words, " ") << '\n';
    failures += failed ? 1 : 0;
  }
  if (failures == 0) return 0;
  reporter.Note(Counted(failures, "utterance") + " could not be corrected");
  return 1;
}

int CorrectWithProfile(const std::string& profile_path, const std::string& method,
                       const OutputFlags& form, const std::vector<std::string>& paths,
                       Reporter& reporter) {
  const CorrectionProfile profile = CorrectionProfile::Load(profile_path);
  OutputOptions options = form.Options(profile.symbols);
  options.units = profile.alphabet.units;
  const auto named = std::find(kRemedyNames.begin(), kRemedyNames.end(), method);
  const Remedy remedy = named == kRemedyNames.end()
                            ? profile.best
                            : static_cast<Remedy>(named - kRemedyNames.begin());
  if (named == kRemedyNames.end() && remedy == kOwn) {
    reporter.Note(
        "correction gave no clear gain at enrolment, so these are the recogniser's own words; "
        "--method speaker corrects all the same");
  }
  return PrintCorrected(
      CorrectOutput(profile, ReadRecogniserOutput(paths, options), remedy, reporter), reporter);
}

int CorrectWithTransducers(const std::string& c_path, const std::string& dg_path,
                           const std::string& symbols, const CorrectionOptions& options,
                           const std::string& path, Reporter& reporter) {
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

  std::vector<CorrectedUtterance> utterances;
  for (int index = 0; index < Size(heard); ++index) {
    utterances.push_back({heard[index].id, {}, !corrections[index].found()});
    CorrectedUtterance& utterance = utterances.back();
    for (const Word word : corrections[index].words) utterance.words.push_back(cascade.words[word]);
    if (utterance.failed) {
      reporter.Note(path + ": no words could have been heard as " + Quoted(utterance.id));
    }
  }
  return PrintCorrected(utterances, reporter);
}

bool IsDefault(const CorrectionOptions& options) {
  const auto all = [](const CorrectionOptions& o) {
    return std::tuple(o.acoustic_scale, o.confusion_scale, o.word_penalty, o.beam, o.max_active);
  };
  return all(options) == all({});
}

int Correct(Flags& flags, Reporter& reporter) {
  std::string profile, method = "best", c_path, dg_path, symbols;
  OutputFlags form;
  CorrectionOptions options;
  flags.Optional("profile", "PROFILE", &profile, "from meant enroll --heard")
      .Choice("method", {"own", "identity", "generic", "speaker", "best"}, &method,
              "whose confusions correct; own leaves the recogniser's words");
  form.Add(flags);
  const std::vector<std::string> paths =
      flags
          .Optional("confusions", "FST", &c_path,
                    "in place of a profile: C, from heard phones to intended ones. The flags "
                    "below go with it")
          .Optional("graph", "FST", &dg_path, "D∘G, from intended phones to words")
          .Optional("lattice-phones", "FILE", &symbols,
                    "HEARD holds Kaldi lattices, with this symbol table")
          .Optional("acoustic-scale", "ALPHA", &options.acoustic_scale, "of the lattices' costs")
          .Optional("confusion-scale", "KAPPA", &options.confusion_scale, "of C's costs")
          .Optional("word-penalty", "COST", &options.word_penalty, "added for each word")
          .Optional("beam", "COST", &options.beam, "wider is slower and more exact")
          .Optional("max-active", "N", &options.max_active, "hypotheses kept at a lattice node")
          .Parse(1, Flags::kAnyNumber);

  if (!profile.empty()) {
    if (!(c_path + dg_path + symbols).empty() || !IsDefault(options)) {
      throw UsageError(
          "a profile has its own transducers and weights; with it, give only --method, --symbols "
          "and --ranked-ids");
    }
    return CorrectWithProfile(profile, method, form, paths, reporter);
  }
  if (c_path.empty() || dg_path.empty()) {
    throw UsageError("give either --profile, or --confusions and --graph");
  }
  if (method != "best" || form.given() || paths.size() > 1) {
    throw UsageError("--method, --symbols, --ranked-ids and more than one file need --profile");
  }
  return CorrectWithTransducers(c_path, dg_path, symbols, options, paths[0], reporter);
}

const Registration kCorrectCommand(
    {"correct", Command::Group::kMainJob,
     "Find the words that were meant, in another recogniser's output",
     "(--profile PROFILE | --confusions FST --graph FST) HEARD...",
     "meant correct --profile speaker.profile new.jsonl", Correct});

}  // namespace
}  // namespace meant::cli
