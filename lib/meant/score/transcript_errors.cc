#include "meant/score/transcript_errors.h"

#include <fmt/core.h>

#include <map>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/corpus/transcript_files.h"
#include "meant/language/foreign_text.h"
#include "meant/language/transcripts.h"

namespace meant {

std::vector<UtteranceErrors> ScoreTranscripts(const std::string& reference_path,
                                              const std::string& hypothesis_path,
                                              Reporter& reporter, const Locale& locale) {
  constexpr std::size_t kIdsShown = 3;
  const Lexicon no_lexicon(locale);
  ScoredTimes scored;
  const auto read = [&](const std::string& path) {
    TextReader in(path);
    return ReadTranscripts(in, nullptr, &scored);
  };
  const std::vector<Recording> references = read(reference_path);
  if (references.empty())
    throw InputError(reference_path, "there is no utterance to score against");
  if (const std::string fault = ForeignTextFault(TextOf(references), no_lexicon); !fault.empty())
    reporter.Note(reference_path + ": the text " + fault);
  std::map<std::string, std::vector<std::string>> hypotheses;
  for (const Recording& line : read(hypothesis_path)) {
    hypotheses[line.id] = CleanWords(line.words, no_lexicon);
  }

  std::vector<UtteranceErrors> scores;
  std::vector<std::string> missing;
  for (const Recording& line : references) {
    if (hypotheses.count(line.id) == 0) missing.push_back(line.id);
    const std::vector<std::string>& words = hypotheses[line.id];
    scores.push_back({line.id, CountErrors(CleanWords(line.words, no_lexicon), words), words});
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
