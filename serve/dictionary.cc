#include "dictionary.h"

#include <map>
#include <mutex>

#include "meant/language/language.h"
#include "meant/language/lexicon_reader.h"

namespace meant::serve {

const Lexicon& Dictionary(const Locale& locale) {
  static std::mutex mutex;
  static std::map<std::string, Lexicon> known;
  const std::lock_guard lock(mutex);
  Reporter silent;
  if (known.count(locale.tag()) == 0)
    known.emplace(locale.tag(), ReadDictionary("", locale, silent));
  return known.at(locale.tag());
}

bool HoldsSayablePhrase(const std::string& path, const Locale& locale, Reporter& reporter) {
  Lexicon lexicon = Dictionary(locale);
  return !ReadPhrases(path, lexicon, reporter, /*as_typed=*/true).lines.empty();
}

}  // namespace meant::serve
