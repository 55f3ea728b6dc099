#include "meant/speaker/language.h"

#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/language/transcripts.h"

namespace meant {

void Language::Inherit(const Profile& profile) {
  Lexicon merged = profile.lexicon;
  for (Word word = 1; word < lexicon.size(); ++word) {
    if (profile.lexicon.Find(lexicon.Spelling(word))) continue;
    for (const Pronunciation& way : lexicon.Pronunciations(word))
      merged.Add(lexicon.Spelling(word), way);
  }
  lexicon = std::move(merged);
  if (grammar) return;
  if (profile.grammar_is_from_takes) {
    extra_words = SpokenWords(profile.lexicon);
  } else {
    grammar = profile.grammar;
  }
}

void Language::AddWords(const std::string& path, Reporter& reporter) {
  for (const std::vector<Word>& words : ReadPhrases(path, lexicon, reporter).words) {
    for (const Word word : words) extra_words.push_back(lexicon.Spelling(word));
  }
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
