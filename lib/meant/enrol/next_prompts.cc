#include "meant/enrol/next_prompts.h"

#include "meant/base/text.h"
#include "meant/language/prompts.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"

namespace meant {

std::vector<std::string> PromptChooser::Choose(const std::vector<std::string>& own,
                                               const std::vector<std::string>& others,
                                               const std::vector<std::string>& done,
                                               int count) const {
  for (const std::vector<std::string>* lines : {&own, &others, &done})
    PronounceAhead(CleanWords(SplitWords(Join(*lines, " ")), dictionary_), dictionary_);
  Lexicon lexicon = dictionary_.Emptied();
  const auto look_up = [&](const std::string& line) {
    std::vector<Word> words;
    for (const std::string& word : CleanWords(SplitWords(line), dictionary_)) {
      const std::vector<Pronunciation> ways = WaysToSay(word, dictionary_);
      if (!ways.empty()) words.push_back(lexicon.Add(word, ways[0]));
    }
    return words;
  };
  const auto own_words = MapEach(own, look_up), other_words = MapEach(others, look_up);
  auto recorded = MapEach(done, look_up);
  std::vector<std::string> chosen;
  const auto take_from = [&](const std::vector<std::string>& lines, const auto& words) {
    const std::vector<int> best = ChoosePrompts(words, recorded, lexicon, 1).chosen;
    if (best.empty() || Size(chosen) == count) return false;
    chosen.push_back(lines[best[0]]);
    recorded.push_back(words[best[0]]);
    return true;
  };
  for (bool more = true; more;)
    more = (recorded.size() % 2 == 0 && take_from(own, own_words)) ||
           take_from(others, other_words) || take_from(own, own_words);
  return chosen;
}

}  // namespace meant
