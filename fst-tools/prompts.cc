#include "meant/language/prompts.h"

#include <fmt/core.h>

#include <iostream>

#include "inputs.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/language/language.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/transcripts.h"
#include "meant/profile/profile.h"

namespace meant::cli {
namespace {

int RunPrompts(Flags& flags, Reporter& reporter) {
  std::string text, lexicon, profile_path, code;
  int count = 10;
  flags.Required("text", "FILE", &text, "the speaker's own phrases, one on each line")
      .Optional("count", "N", &count, "the most phrases to choose")
      .Optional("profile", "PROFILE", &profile_path, "count this enrolment's sounds as covered")
      .Optional("lexicon", "FILE", &lexicon, "pronunciations (default: CMUdict)")
      .Optional("language", "CODE", &code, kLanguageHelp)
      .Parse();
  if (count < 1) throw UsageError("--count takes a positive number");

  Language language;
  std::vector<std::vector<Word>> recorded;
  if (profile_path.empty()) {
    language.lexicon = ReadDictionary(lexicon, Locale::Named(code), reporter);
  } else {
    const Profile profile = Profile::Load(profile_path);
    profile.RequireLanguage(code);
    language.lexicon = LexiconFor(lexicon, profile.lexicon, reporter);
    language.Inherit(profile.language());
    Reporter silent;
    for (const Take* take : profile.LearntTakes()) {
      if (auto words = LookUpTranscript(take->recording, language.lexicon, silent))
        recorded.push_back(std::move(*words));
    }
  }
  const Phrases phrases = ReadPhrases(text, language.lexicon, reporter);
  if (phrases.words.empty()) throw InputError(text, "holds no phrase");

  const PromptChoice choice = ChoosePrompts(phrases.words, recorded, language.lexicon, count);
  for (const int index : choice.chosen) std::cout << phrases.lines[index] << '\n';
  reporter.Note(
      fmt::format("with {}, {} of the text's {} phones are covered{}",
                  Counted(choice.chosen.size(), "phrase"), choice.covered_after, choice.phones,
                  recorded.empty() ? "" : fmt::format(" ({} before)", choice.covered_before)));
  return 0;
}

const Registration kPromptsCommand({"prompts", Command::Group::kMainJob,
                                    "Choose the few phrases to record that cover the most sounds",
                                    "--text FILE [--count N] [--profile PROFILE]",
                                    "meant prompts --text phrases.txt --count 12", RunPrompts});

}  // namespace
}  // namespace meant::cli
