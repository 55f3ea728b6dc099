#include "meant/score/transcript_errors.h"

#include <fmt/core.h>

#include <map>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/corpus/transcript_files.h"
#include "meant/language/foreign_text.h"
#include "meant/language/transcripts.h"
#include "meant/score/normaliser.h"

namespace meant {

UtteranceErrors ScoreUtterance(const std::vector<std::string>& reference,
                               const std::vector<std::string>& hypothesis,
                               const ScoringOptions& options) {
  const Lexicon no_lexicon(options.locale);
  const auto words_of = [&](const std::vector<std::string>& tokens) {
    return options.normalises ? CleanWords(tokens, no_lexicon) : MapEach(tokens, FoldCase);
  };
  UtteranceErrors scored{"", {}, words_of(hypothesis), words_of(reference)};
  if (options.normalises)
    scored.words =
        WrittenAsIn(scored.said, std::move(scored.words), options.locale, options.homophones);
  scored.counts = CountErrors(scored.said, scored.words);
  return scored;
}

std::vector<UtteranceErrors> ScoreTranscripts(const std::string& reference_path,
                                              const std::string& hypothesis_path,
                                              Reporter& reporter, const ScoringOptions& options) {
  constexpr std::size_t kIdsShown = 3;
  ScoredTimes scored;
  const auto read = [&](const std::string& path) {
    TextReader in(path);
    return ReadTranscripts(in, nullptr, &scored);
  };
  const std::vector<Recording> references =
      IsFolder(reference_path) ? ReadTextOfFolder(reference_path, reporter) : read(reference_path);
  if (references.empty())
    throw InputError(reference_path, "there is no utterance to score against");
  if (const std::string fault = ForeignTextFault(TextOf(references), Lexicon(options.locale));
      !fault.empty())
    reporter.Note(reference_path + ": the text " + fault);
  std::map<std::string, std::vector<std::string>> hypotheses;
  for (const Recording& line : read(hypothesis_path)) {
    hypotheses[line.id] = line.words;
  }

  std::vector<UtteranceErrors> scores;
  std::vector<std::string> missing;
  for (const Recording& line : references) {
    if (hypotheses.count(line.id) == 0) missing.push_back(line.id);
    scores.push_back(ScoreUtterance(line.words, hypotheses[line.id], options));
    scores.back().id = line.id;
    scores.back().speaker = line.speaker;
    hypotheses.erase(line.id);
  }
  if (!missing.empty()) {
    reporter.Note(fmt::format("{} lacks {} ({}); counted as deletions", hypothesis_path,
                              Counted(missing.size(), "utterance"), FirstFew(missing, kIdsShown)));
  }
  if (!hypotheses.empty()) {
    const auto extra = MapEach(hypotheses, [](const auto& entry) { return entry.first; });
    reporter.Note(fmt::format("{} lacks {} ({}); not scored", reference_path,
                              Counted(extra.size(), "utterance"), FirstFew(extra, kIdsShown)));
  }
  return scores;
}

}  // namespace meant
