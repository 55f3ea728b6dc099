#include "prompter.h"

#include <algorithm>

#include "dictionary.h"
#include "meant/corpus/phrase_list.h"
#include "meant/enrol/next_prompts.h"
#include "meant/hmm/default_models.h"

namespace meant::serve {

std::string NextPromptFor(const Person& person) {
  Reporter silent;
  const Home& home = person.home;
  const Locale locale = person.recognition.locale();
  const std::vector<std::string> everyday =
      locale == person.commons.locale && !person.commons.prompts.empty() ? person.commons.prompts
                                                                         : EverydayPrompts(locale);
  const auto done = MapEach(home.Takes(), [](const StoredTake& take) { return take.text; });
  std::set<std::string> used = home.ReadChoices().skipped_prompts;
  used.insert(done.begin(), done.end());

  std::vector<std::string> own, others;
  if (const std::string path = home.PhrasesPath(locale); !path.empty()) {
    for (const ListedPhrase& phrase : ReadPhraseList(path, silent)) {
      if (used.count(phrase.text) == 0) own.push_back(phrase.text);
    }
  }
  std::copy_if(everyday.begin(), everyday.end(), std::back_inserter(others),
               [&](const std::string& line) { return used.count(line) == 0; });
  const std::vector<std::string> chosen =
      PromptChooser(Dictionary(locale)).Choose(own, others, done, 1);
  if (!chosen.empty()) return chosen[0];
  return !own.empty()       ? own[0]
         : !others.empty()  ? others[0]
         : everyday.empty() ? ""
                            : everyday.at(done.size() % everyday.size());
}

}  // namespace meant::serve
