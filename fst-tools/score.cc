#include <iostream>

#include "inputs.h"
#include "meant/base/text.h"
#include "meant/score/transcript_errors.h"

namespace meant::cli {
namespace {

int Score(Flags& flags, Reporter& reporter) {
  bool per_utterance = false;
  std::string language;
  const std::vector<std::string> files =
      flags.Switch("per-utterance", &per_utterance, "also print each utterance's counts")
          .Optional("language", "CODE", &language, kLanguageHelp)
          .Parse(2, 2);
  const Locale locale = Locale::Named(language);
  const auto rate = [&](const ErrorCounts& counts) {
    return ReplaceAll(FormatErrorRate(counts), "WER", locale.has_spaces() ? "WER" : "CER");
  };

  ErrorCounts total;
  for (const auto& [id, counts, words] : ScoreTranscripts(files[0], files[1], reporter, locale)) {
    if (per_utterance) std::cout << id << ' ' << rate(counts) << '\n';
    total += counts;
  }
  std::cout << rate(total) << '\n';
  return 0;
}

const Registration kScoreCommand(
    {"score", Command::Group::kMainJob,
     "Count the word errors in transcripts: Kaldi text, trn, CTM, STM or MLF",
     "REFERENCE HYPOTHESIS", "meant score test/text hypotheses.txt", Score});

}  // namespace
}  // namespace meant::cli
