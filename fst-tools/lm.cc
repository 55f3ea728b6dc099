#include <fmt/core.h>

#include "inputs.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/data_dir.h"
#include "meant/corpus/phrase_list.h"
#include "meant/language/arpa.h"
#include "meant/language/foreign_text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/transcripts.h"

namespace meant::cli {
namespace {

using Sentences = std::vector<std::vector<std::string>>;

Sentences ReadLines(const std::string& path, Reporter& reporter) {
  return MapEach(ReadPhraseList(path, reporter),
                 [](const ListedPhrase& each) { return SplitWords(each.text); });
}

Sentences ReadDataTranscripts(const std::string& folder, Reporter& reporter) {
  return MapEach(ReadTextOfFolder(folder, reporter),
                 [](const Recording& each) { return each.words; });
}

void ReportMissingWords(const NgramModel& model, const Lexicon& lexicon, const std::string& path,
                        Reporter& reporter) {
  constexpr std::size_t kMostShown = 10;
  std::vector<std::string> missing;
  for (std::size_t i = NgramModel::kSentenceEnd + 1; i < model.vocabulary.size(); ++i) {
    if (!lexicon.Find(model.vocabulary[i])) missing.push_back(model.vocabulary[i]);
  }
  if (missing.empty()) return;
  const std::string count = Counted(missing.size(), "word");
  if (missing.size() > kMostShown) {
    missing.resize(kMostShown);
    missing.emplace_back("...");
  }
  reporter.Note(fmt::format("{} lacks {} of the text: {}", path, count, Join(missing, " ")));
}

int RunLm(Flags& flags, Reporter& reporter) {
  std::string text;
  std::string data;
  std::string lexicon_path;
  std::string out;
  std::string language;
  NgramOptions options;
  flags.Optional("text", "FILE", &text, "sentences, one a line")
      .Optional("data", "DIR", &data, "take the sentences from this directory's transcripts")
      .Optional("lexicon", "FILE", &lexicon_path,
                "spell words as this lexicon does, and make all of its words possible")
      .Optional("language", "CODE", &language, kLanguageHelp)
      .Optional("order", "N", &options.order, "the length of the longest n-grams")
      .Optional("least-count", "N", &options.least_count, "leave out longer n-grams that are rarer")
      .Required("out", "ARPA", &out, "where to write the model")
      .Parse();
  if (text.empty() == data.empty()) throw UsageError("give either --text or --data");
  if (options.order < 1 || options.order > NgramModel::kHighestOrder) {
    throw UsageError(fmt::format("--order must be from 1 to {}", NgramModel::kHighestOrder));
  }
  for (const std::string& input : {text, lexicon_path}) {
    RefuseToOverwrite(input, out, "--out would overwrite the input " + input);
  }
  CheckWritable(out);

  Lexicon lexicon = lexicon_path.empty() ? Lexicon() : ReadLexicon(lexicon_path, reporter);
  lexicon.set_locale(Locale::Named(language));
  options.extra_vocabulary = SpokenWords(lexicon);
  Sentences sentences;
  std::vector<std::string> all;
  for (const auto& typed :
       data.empty() ? ReadLines(text, reporter) : ReadDataTranscripts(data, reporter)) {
    all.insert(all.end(), typed.begin(), typed.end());
    std::vector<std::string> words = CleanWords(typed, lexicon);
    if (!words.empty()) sentences.push_back(std::move(words));
  }
  if (sentences.empty()) throw InputError(data.empty() ? text : data, "holds no words");
  if (const std::string fault = ForeignTextFault(all, lexicon); !fault.empty())
    reporter.Note(text + data + ": the text " + fault);

  const NgramModel model = EstimateNgrams(sentences, options);
  if (!lexicon_path.empty()) ReportMissingWords(model, lexicon, lexicon_path, reporter);
  WriteFileAtomically(out, FormatArpa(model));
  reporter.Note(fmt::format("wrote {}: a {}-gram model of {}, from {}", out, model.orders.size(),
                            Counted(model.vocabulary.size() - 2, "word"),
                            Counted(sentences.size(), "sentence")));
  return 0;
}

const Registration kLmCommand({
    "lm",
    Command::Group::kStep,
    "Estimate a language model from text",
    "(--text FILE | --data DIR) [--lexicon FILE] [--order N] --out ARPA",
    "meant lm --text phrases.txt --out phrases.arpa",
    RunLm,
});

}  // namespace
}  // namespace meant::cli
