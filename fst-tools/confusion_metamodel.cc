#include "confusion_flags.h"
#include "meant/graph/openfst.h"

namespace meant::cli {
namespace {

int WriteMetamodels(Flags& flags, Reporter& reporter) {
  std::string out;
  bool plain_alignment = false;
  PhoneFlags phones;
  MetamodelOptions options;
  TransducerOptions transducer;
  flags.Required("out", "FST", &out, "where to write C, as an OpenFst file");
  phones.AddSi(flags);
  phones.AddLists(flags);
  SmoothingFlags smoothing(flags);
  flags.Switch("plain-alignment", &plain_alignment, "do not align by similarity, even with --si")
      .Optional("iterations", "N", &options.iterations, "of Baum-Welch; 0 keeps the seed");
  AddTransducerFlags(flags, transducer);
  const PhoneFlags::Inputs in = phones.Read(flags.Parse(2, 2), reporter);

  options.counting.similarity_alignment = !plain_alignment;
  options.smoothing = smoothing.options();
  const Metamodels models = TrainMetamodels(in.pairs, in.phones, in.si, options);
  WriteOpenFst(out, BuildConfusionTransducer(models, transducer), in.phones.heard.names(),
               in.phones.intended.names());
  return 0;
}

const Registration kConfusionMetamodelCommand(
    {"confusion metamodel", Command::Group::kStep,
     "Train a speaker's metamodels, and build their transducer", "INTENDED HEARD --out FST",
     "meant confusion metamodel intended.txt heard.txt --si si.txt --out C.fst", WriteMetamodels});

}  // namespace
}  // namespace meant::cli
