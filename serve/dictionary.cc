#include "dictionary.h"

#include "meant/language/language.h"
#include "meant/language/lexicon_reader.h"

namespace meant::serve {

const Lexicon& Dictionary() {
  Reporter silent;
  static const Lexicon kDictionary = ReadLexicon(DefaultLexiconPath(), silent);
  return kDictionary;
}

bool HoldsSayablePhrase(const std::string& path, Reporter& reporter) {
  Lexicon lexicon = Dictionary();
  return !ReadPhrases(path, lexicon, reporter, /*as_typed=*/true).lines.empty();
}

}  // namespace meant::serve
