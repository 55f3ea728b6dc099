#include "meant/language/language.h"

#include <utility>

#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/language/arpa.h"
#include "meant/language/transcripts.h"

namespace meant {

void Language::Inherit(const Language& earlier) {
  Lexicon merged = earlier.lexicon;
  for (Word word = 1; word < lexicon.size(); ++word) {
    if (earlier.lexicon.Find(lexicon.Spelling(word))) continue;
    for (const Pronunciation& way : lexicon.Pronunciations(word))
      merged.Add(lexicon.Spelling(word), way);
  }
  lexicon = std::move(merged);
  if (grammar) return;
  grammar = earlier.grammar;
  extra_words = earlier.extra_words;
}

void Language::KeepWordsInUse(const std::vector<std::vector<Word>*>& said) {
  std::vector<std::string> in_use = extra_words;
  if (grammar) in_use.insert(in_use.end(), grammar->vocabulary.begin(), grammar->vocabulary.end());
  for (const std::vector<Word>* words : said) {
    for (const Word word : *words) in_use.push_back(lexicon.Spelling(word));
  }
  const Lexicon whole = std::exchange(lexicon, Restrict(lexicon, in_use));
  for (std::vector<Word>* words : said) {
    for (Word& word : *words) word = *lexicon.Find(whole.Spelling(word));
  }
}

void Language::NoteIfNarrow(Reporter& reporter) const {
  if (grammar || !extra_words.empty()) return;
  reporter.Note(
      "with no --lm, --lexicon or --words, the profile knows only the words of the enrolment text");
}

Language ReadLanguage(const LanguagePaths& paths, Lexicon lexicon, const Language* earlier,
                      Reporter& reporter) {
  Language language{std::move(lexicon), {}, {}};
  if (!paths.lm.empty()) language.grammar = ReadArpa(paths.lm);
  if (earlier != nullptr) language.Inherit(*earlier);
  if (!paths.words.empty()) {
    for (const auto& words : ReadPhrases(paths.words, language.lexicon, reporter).words) {
      for (const Word word : words) language.extra_words.push_back(language.lexicon.Spelling(word));
    }
  }
  if (!language.grammar && !paths.lexicon.empty())
    language.extra_words = SpokenWords(language.lexicon);
  return language;
}

Phrases ReadPhrases(const std::string& path, Lexicon& lexicon, Reporter& reporter) {
  Phrases phrases;
  for (TextReader reader(path); reader.Next();) {
    const Recording line{"the line", "", {"the line"}, SplitWords(reader.line()), reader.Where()};
    if (auto words = LookUpTranscript(line, lexicon, reporter)) {
      phrases.lines.emplace_back(reader.line());
      phrases.words.push_back(std::move(*words));
    }
  }
  return phrases;
}

}  // namespace meant
