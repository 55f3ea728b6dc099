// meant confusion si, count, smooth, transducer and metamodel.
#include "command.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/confusion/paper/habits.h"
#include "meant/confusion/paper/text_format.h"
#include "meant/confusion/paper/transducer.h"
#include "meant/confusion/phone_files.h"
#include "meant/graph/openfst.h"

namespace meant::cli {
namespace {

/// The intended and the heard strings, over the phones that the flags give.
struct PhoneInputs {
  void AddLists(Flags& flags) {
    flags
        .Optional("phones", "FILE", &intended_path,
                  "the phones, one a line (default: those that occur)")
        .Optional("heard-phones", "FILE", &heard_path, "the heard phones, if they are others");
  }
  void AddSiAndLists(Flags& flags) {
    AddLists(flags.Optional("si", "MODEL", &si_path,
                            "the speaker-independent matrix, which also gives the phones"));
  }
  PhonePairs Read(const std::vector<std::string>& files, Reporter& reporter) {
    if (!heard_path.empty() && intended_path.empty())
      throw UsageError("--heard-phones needs --phones");
    if (!si_path.empty()) {
      if (!intended_path.empty()) throw UsageError("--si gives the phones, so leave out --phones");
      si = ReadConfusionModel(si_path);
      return ReadPhonePairs(files[0], files[1], si.phones, reporter);
    }
    std::optional<ConfusionPhones> phones;
    if (!intended_path.empty()) phones.emplace(ReadPhoneList(intended_path));
    if (phones && !heard_path.empty()) phones->heard = ReadPhoneList(heard_path);
    return ReadPhonePairs(files[0], files[1], phones, reporter);
  }

  std::string intended_path, heard_path, si_path;
  /// Filled by Read. Its matrix stays empty without --si.
  ConfusionModel si;
};

void AddSmoothingFlags(Flags& flags, SmoothingOptions& options) {
  flags
      .Optional("si-weight", "LAMBDA", &options.si_weight,
                "the weight of the --si matrix, from 0 to 1")
      .SwitchOff("no-base-smoothing", &options.base_smoothing,
                 "give unseen confusions no probability");
}

void AddCountingFlags(Flags& flags, CountingOptions& options) {
  flags.SwitchOff("plain-alignment", &options.similarity_alignment,
                  "do not align by similarity, even with --si");
}

void AddTransducerFlags(Flags& flags, TransducerOptions& options) {
  flags.Optional("max-deletions", "N", &options.max_deletions,
                 "the most phones in a row that are deleted one by one");
}

int EstimateSi(Flags& flags, Reporter& reporter) {
  std::string out;
  PhoneInputs input;
  flags.Required("out", "MODEL", &out, "where to write the matrix");
  input.AddLists(flags);
  const PhonePairs in = input.Read(flags.Parse(2, 2), reporter);

  const ConfusionModel si{in.phones, EstimateSiMatrix(in.pairs, in.phones), {}};
  WriteFileAtomically(out, ToText(si));
  return 0;
}

int Count(Flags& flags, Reporter& reporter) {
  std::string out;
  PhoneInputs input;
  CountingOptions options;
  flags.Required("out", "COUNTS", &out, "where to write the counts");
  input.AddSiAndLists(flags);
  AddCountingFlags(flags, options);
  const PhonePairs in = input.Read(flags.Parse(2, 2), reporter);

  const ConfusionCounts counts = CountConfusions(in.pairs, in.phones, input.si.matrix, options);
  WriteFileAtomically(out, ToText(counts));
  for (const std::string& habit : StrongestHabits(counts, input.si.matrix)) reporter.Note(habit);
  return 0;
}

int SmoothCounts(Flags& flags, Reporter& /*reporter*/) {
  std::string out;
  std::string si_path;
  SmoothingOptions options;
  flags.Required("out", "MODEL", &out, "where to write the probabilities")
      .Optional("si", "MODEL", &si_path, "the speaker-independent matrix to mix in");
  AddSmoothingFlags(flags, options);
  flags.SwitchOff("no-events", &options.multi_phone_events,
                  "leave out multi-phone insertions and deletions");
  const std::string counts_path = flags.Parse(1, 1)[0];

  const ConfusionCounts counts = ReadConfusionCounts(counts_path);
  const ConfusionModel si = si_path.empty() ? ConfusionModel() : ReadConfusionModel(si_path);
  if (!si_path.empty() && !(si.phones == counts.phones)) {
    throw InputError(counts_path, "its phones are not those of " + si_path + "; count with --si");
  }
  WriteFileAtomically(out, ToText(Smooth(counts, si.matrix, options)));
  return 0;
}

int WriteTransducer(Flags& flags, Reporter& /*reporter*/) {
  std::string out;
  TransducerOptions options;
  flags.Required("out", "FST", &out, "where to write C, as an OpenFst file");
  AddTransducerFlags(flags, options);
  const ConfusionModel model = ReadConfusionModel(flags.Parse(1, 1)[0]);

  WriteOpenFst(out, BuildConfusionTransducer(model, options), model.phones.heard.names(),
               model.phones.intended.names());
  return 0;
}

int WriteMetamodels(Flags& flags, Reporter& reporter) {
  std::string out;
  PhoneInputs input;
  MetamodelOptions options;
  TransducerOptions transducer;
  flags.Required("out", "FST", &out, "where to write C, as an OpenFst file");
  input.AddSiAndLists(flags);
  AddSmoothingFlags(flags, options.smoothing);
  AddCountingFlags(flags, options.counting);
  flags.Optional("iterations", "N", &options.iterations, "of Baum-Welch; 0 keeps the seed");
  AddTransducerFlags(flags, transducer);
  const PhonePairs in = input.Read(flags.Parse(2, 2), reporter);

  const Metamodels models = TrainMetamodels(in.pairs, in.phones, input.si.matrix, options);
  WriteOpenFst(out, BuildConfusionTransducer(models, transducer), in.phones.heard.names(),
               in.phones.intended.names());
  return 0;
}

const Registration kConfusionSiCommand(
    {"confusion si", Command::Group::kStep, "Estimate the speaker-independent confusion matrix",
     "INTENDED HEARD --out MODEL",
     "meant confusion si intended.txt heard.txt --phones phones.txt --out si.txt", EstimateSi});
const Registration kConfusionCountCommand(
    {"confusion count", Command::Group::kStep,
     "Count a speaker's confusions in intended and heard phone strings",
     "INTENDED HEARD --out COUNTS",
     "meant confusion count intended.txt heard.txt --si si.txt --out counts.txt", Count});
const Registration kConfusionSmoothCommand(
    {"confusion smooth", Command::Group::kStep, "Turn confusion counts into probabilities",
     "COUNTS --out MODEL", "meant confusion smooth counts.txt --si si.txt --out model.txt",
     SmoothCounts});
const Registration kConfusionTransducerCommand(
    {"confusion transducer", Command::Group::kStep,
     "Build the confusion transducer from a smoothed model", "MODEL --out FST",
     "meant confusion transducer model.txt --out C.fst", WriteTransducer});
const Registration kConfusionMetamodelCommand(
    {"confusion metamodel", Command::Group::kStep,
     "Train a speaker's metamodels, and build their transducer", "INTENDED HEARD --out FST",
     "meant confusion metamodel intended.txt heard.txt --si si.txt --out C.fst", WriteMetamodels});

}  // namespace
}  // namespace meant::cli
