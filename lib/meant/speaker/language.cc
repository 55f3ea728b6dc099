#include "meant/speaker/language.h"

#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/transcripts.h"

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
    extra_words = profile.lexicon.Vocabulary();
  } else {
    grammar = profile.grammar;
  }
}

void Language::AddWords(const std::string& path, Reporter& reporter) {
  for (TextReader reader(path); reader.Next();) {
    Recording line;
    line.words = SplitWords(reader.line());
    line.origin = reader.Where();
    line.id = line.audio.path = "the line";
    const auto words = LookUpTranscript(line, lexicon, reporter);
    for (const Word word : words.value_or(std::vector<Word>()))
      extra_words.push_back(lexicon.Spelling(word));
  }
}

}  // namespace meant
