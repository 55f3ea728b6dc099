#include "confusion_flags.h"
#include "meant/confusion/text_format.h"
#include "meant/graph/openfst.h"

namespace meant::cli {
namespace {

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

const Registration kConfusionTransducerCommand(
    {"confusion transducer", Command::Group::kStep,
     "Build the confusion transducer from a smoothed model", "MODEL --out FST",
     "meant confusion transducer model.txt --out C.fst", WriteTransducer});

}  // namespace
}  // namespace meant::cli
