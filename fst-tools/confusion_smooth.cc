#include "confusion_flags.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/confusion/text_format.h"

namespace meant::cli {
namespace {

int SmoothCounts(Flags& flags, Reporter& /*reporter*/) {
  std::string out;
  std::string si_path;
  bool no_events = false;
  flags.Required("out", "MODEL", &out, "where to write the probabilities")
      .Optional("si", "MODEL", &si_path, "the speaker-independent matrix to mix in");
  SmoothingFlags smoothing(flags);
  flags.Switch("no-events", &no_events, "leave out multi-phone insertions and deletions");
  const std::string counts_path = flags.Parse(1, 1)[0];

  const ConfusionCounts counts = ReadConfusionCounts(counts_path);
  const ConfusionModel si = si_path.empty() ? ConfusionModel() : ReadConfusionModel(si_path);
  if (!si_path.empty() && !(si.phones == counts.phones)) {
    throw InputError(counts_path, "its phones are not those of " + si_path + "; count with --si");
  }
  SmoothingOptions options = smoothing.options();
  options.multi_phone_events = !no_events;
  WriteFileAtomically(out, ToText(Smooth(counts, si.matrix, options)));
  return 0;
}

const Registration kConfusionSmoothCommand(
    {"confusion smooth", Command::Group::kStep, "Turn confusion counts into probabilities",
     "COUNTS --out MODEL", "meant confusion smooth counts.txt --si si.txt --out model.txt",
     SmoothCounts});

}  // namespace
}  // namespace meant::cli
