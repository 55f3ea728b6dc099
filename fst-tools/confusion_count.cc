#include "confusion_flags.h"
#include "meant/base/files.h"
#include "meant/confusion/habits.h"
#include "meant/confusion/text_format.h"

namespace meant::cli {
namespace {

constexpr int kHabitsShown = 5;

int Count(Flags& flags, Reporter& reporter) {
  std::string out;
  bool plain_alignment = false;
  PhoneFlags phones;
  flags.Required("out", "COUNTS", &out, "where to write the counts");
  phones.AddSi(flags);
  phones.AddLists(flags);
  flags.Switch("plain-alignment", &plain_alignment, "do not align by similarity, even with --si");
  const PhoneFlags::Inputs in = phones.Read(flags.Parse(2, 2), reporter);

  CountingOptions options;
  options.similarity_alignment = !plain_alignment;
  const ConfusionCounts counts = CountConfusions(in.pairs, in.phones, in.si, options);
  WriteFileAtomically(out, ToText(counts));
  for (const Habit& habit : FindHabits(counts, in.si, kHabitsShown)) {
    reporter.Note(Describe(habit, in.phones));
  }
  return 0;
}

const Registration kConfusionCountCommand(
    {"confusion count", Command::Group::kStep,
     "Count a speaker's confusions in intended and heard phone strings",
     "INTENDED HEARD --out COUNTS",
     "meant confusion count intended.txt heard.txt --si si.txt --out counts.txt", Count});

}  // namespace
}  // namespace meant::cli
