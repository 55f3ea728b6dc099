#include <iostream>

#include "command.h"
#include "meant/score/transcript_errors.h"

namespace meant::cli {
namespace {

int Score(Flags& flags, Reporter& reporter) {
  bool per_utterance = false;
  const std::vector<std::string> files =
      flags.Switch("per-utterance", &per_utterance, "also print each utterance's counts")
          .Parse(2, 2);

  ErrorCounts total;
  for (const auto& [id, counts, words] : ScoreTranscripts(files[0], files[1], reporter)) {
    if (per_utterance) std::cout << id << ' ' << FormatErrorRate(counts) << '\n';
    total += counts;
  }
  std::cout << FormatErrorRate(total) << '\n';
  return 0;
}

const Registration kScoreCommand(
    {"score", Command::Group::kMainJob,
     "Count the word errors in transcripts: Kaldi text, trn, CTM, STM or MLF",
     "REFERENCE HYPOTHESIS", "meant score test/text hypotheses.txt", Score});

}  // namespace
}  // namespace meant::cli
