#include "prompter.h"

#include <algorithm>

#include "dictionary.h"
#include "meant/corpus/phrase_list.h"
#include "meant/hmm/default_models.h"

namespace meant::serve {

std::string Prompter::Next() {
  Reporter silent;
  std::call_once(is_loaded_, [&] {
    everyday_ = EverydayPrompts();
    chooser_.emplace(Dictionary());
  });
  const auto done = MapEach(home_.Takes(), [](const StoredTake& take) { return take.text; });
  std::set<std::string> used = home_.ReadChoices().skipped_prompts;
  used.insert(done.begin(), done.end());

  std::vector<std::string> own, others;
  if (const std::string path = home_.PhrasesPath(); !path.empty()) {
    for (const ListedPhrase& phrase : ReadPhraseList(path, silent)) {
      if (used.count(phrase.text) == 0) own.push_back(phrase.text);
    }
  }
  std::copy_if(everyday_.begin(), everyday_.end(), std::back_inserter(others),
               [&](const std::string& line) { return used.count(line) == 0; });
  const std::vector<std::string> chosen = chooser_->Choose(own, others, done, 1);
  if (!chosen.empty()) return chosen[0];
  return !own.empty()      ? own[0]
         : !others.empty() ? others[0]
                           : everyday_.at(done.size() % everyday_.size());
}

}  // namespace meant::serve
