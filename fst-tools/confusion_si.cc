#include "confusion_flags.h"
#include "meant/base/files.h"
#include "meant/confusion/text_format.h"

namespace meant::cli {
namespace {

int EstimateSi(Flags& flags, Reporter& reporter) {
  std::string out;
  PhoneFlags phones;
  flags.Required("out", "MODEL", &out, "where to write the matrix");
  phones.AddLists(flags);
  const PhoneFlags::Inputs in = phones.Read(flags.Parse(2, 2), reporter);

  const ConfusionModel si{in.phones, EstimateSiMatrix(in.pairs, in.phones), {}};
  WriteFileAtomically(out, ToText(si));
  return 0;
}

const Registration kConfusionSiCommand(
    {"confusion si", Command::Group::kStep, "Estimate the speaker-independent confusion matrix",
     "INTENDED HEARD --out MODEL",
     "meant confusion si intended.txt heard.txt --phones phones.txt --out si.txt", EstimateSi});

}  // namespace
}  // namespace meant::cli
