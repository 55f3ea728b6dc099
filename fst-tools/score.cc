#include <fmt/core.h>

#include <iostream>
#include <nlohmann/json.hpp>

#include "inputs.h"
#include "meant/base/text.h"
#include "meant/language/lexicon_reader.h"
#include "meant/score/score_sheet.h"

namespace meant::cli {
namespace {

using ScoreJson = nlohmann::ordered_json;

ScoreJson CountsAsJson(const ErrorCounts& counts) {
  return {{"percent", counts.Percent()},         {"errors", counts.errors()},
          {"length", counts.reference_length()}, {"substitutions", counts.substitutions},
          {"deletions", counts.deletions},       {"insertions", counts.insertions}};
}

ScoreJson SumAsJson(const ScoreSheet::Sum& sum) {
  return {{"name", sum.name},
          {"utterances", sum.utterances},
          {"words", CountsAsJson(sum.words)},
          {"characters", CountsAsJson(sum.characters)}};
}

ScoreJson SheetAsJson(const ScoreSheet& sheet) {
  return {{"version", 1},
          {"total", SumAsJson(sheet.Total())},
          {"by_length", MapEach(sheet.ByLength(), SumAsJson)},
          {"by_group", MapEach(sheet.ByGroup(), SumAsJson)},
          {"utterances", MapEach(sheet.rows, [](const ScoreSheet::Row& row) -> ScoreJson {
             const UtteranceErrors& each = row.utterance;
             return {{"id", each.id},
                     {"group", row.group},
                     {"reference", Join(each.said, " ")},
                     {"hypothesis", Join(each.words, " ")},
                     {"words", CountsAsJson(each.counts)},
                     {"characters", CountsAsJson(row.characters)}};
           })}};
}

int Score(Flags& flags, Reporter& reporter) {
  bool per_utterance = false, by_length = false, of_characters = false, credits_homophones = false,
       as_sap = false;
  std::string language, second_reference, groups, format = "text";
  ScoringOptions options;
  const std::vector<std::string> files =
      flags.Switch("per-utterance", &per_utterance, "also print each utterance's counts")
          .Switch("by-length", &by_length, "also print single words and sentences apart")
          .Optional("groups", "FILE", &groups,
                    "also print each group: lines of a speaker or an id, and its group")
          .Switch("characters", &of_characters, "count characters, and not words")
          .Optional("language", "CODE", &language, kLanguageHelp)
          .Optional("second-reference", "FILE", &second_reference,
                    "each utterance takes the reference that suits it better")
          .Switch("homophones", &credits_homophones, "words that sound the same are no error")
          .SwitchOff("no-normaliser", &options.normalises,
                     "compare the words as they are written, but for their case")
          .Switch("sap", &as_sap,
                  "also print the rates as the Speech Accessibility Project counts them")
          .Choice("format", {"text", "json"}, &format, "json has every count, and each utterance")
          .Parse(2, 2);
  if (credits_homophones && !options.normalises)
    throw UsageError("--homophones needs the normaliser");
  const Locale locale = options.locale = Locale::Named(language);
  const Lexicon dictionary = credits_homophones ? ReadDictionary("", locale, reporter) : Lexicon();
  if (credits_homophones) options.homophones = &dictionary;

  std::vector<std::vector<UtteranceErrors>> references{
      ScoreTranscripts(files[0], files[1], reporter, options)};
  if (!second_reference.empty())
    references.push_back(ScoreTranscripts(second_reference, files[1], reporter, options));
  ScoreSheet sheet(references, locale);
  if (!groups.empty()) sheet.ReadGroups(groups, reporter);
  const auto sap = [&](bool by_character) {
    return SapErrorRate(references, by_character, locale);
  };
  if (format == "json") {
    ScoreJson json = SheetAsJson(sheet);
    if (as_sap) json["sap"] = {{"words", sap(false)}, {"characters", sap(true)}};
    std::cout << json.dump(1, ' ', false, ScoreJson::error_handler_t::replace) << '\n';
    return 0;
  }

  const auto print = [&](const std::string& name, const ErrorCounts& words,
                         const ErrorCounts& characters) {
    const std::string rate = FormatErrorRate(of_characters ? characters : words);
    std::cout << name
              << (of_characters || !locale.has_spaces() ? ReplaceAll(rate, "WER", "CER") : rate)
              << '\n';
  };
  for (const ScoreSheet::Row& row : sheet.rows) {
    if (per_utterance) print(row.utterance.id + ' ', row.utterance.counts, row.characters);
  }
  for (const auto& sums :
       {by_length ? sheet.ByLength() : std::vector<ScoreSheet::Sum>(), sheet.ByGroup()}) {
    for (const ScoreSheet::Sum& sum : sums) print(sum.name + ": ", sum.words, sum.characters);
  }
  print("", sheet.Total().words, sheet.Total().characters);
  if (as_sap) std::cout << fmt::format("SAP: %WER {:.2f}, %CER {:.2f}\n", sap(false), sap(true));
  return 0;
}

const Registration kScoreCommand(
    {"score", Command::Group::kMainJob,
     "Count the word errors in transcripts: Kaldi text, trn, CTM, STM or MLF",
     "REFERENCE HYPOTHESIS", "meant score test/text hypotheses.txt", Score});

}  // namespace
}  // namespace meant::cli
