#include "meant/rescore/sound_alikes.h"

#include <algorithm>
#include <set>

#include "meant/base/edit_alignment.h"
#include "meant/language/written.h"
#include "meant/rescore/heard_phones.h"

namespace meant {
namespace {

using RankedWords = std::vector<std::pair<double, std::string>>;

Sentence Cheapest(RankedWords ranked, int count) {
  std::sort(ranked.begin(), ranked.end());
  ranked.resize(std::min(Size(ranked), count));
  return MapEach(ranked, [](const auto& each) { return each.second; });
}

int EditDistance(const std::vector<Phone>& a, const std::vector<Phone>& b) {
  const std::vector<Edit> edits = AlignWords(a, b);
  return static_cast<int>(std::count_if(edits.begin(), edits.end(), [&](const Edit& edit) {
    return edit.is_insertion() || edit.is_deletion() || a[edit.reference] != b[edit.hypothesis];
  }));
}

/// C is too slow to try on every word.
Sentence Shortlist(const std::string& heard, const std::vector<Phone>& phones,
                   const LanguageModel& language) {
  constexpr int kLength = 300, kMostLonger = 3;
  constexpr double kNatsPerEdit = 4, kOwnWordNats = 9;
  const GeneralLanguage& general = language.general();
  std::set<std::string> seen{PlainSpelling(heard, general.locale())};
  RankedWords ranked;
  const auto consider = [&](const std::string& word, const Lexicon& lexicon, double cost) {
    const std::optional<Word> known = lexicon.Find(word);
    if (!known) return;
    const std::vector<Phone>& own = lexicon.Pronunciations(*known)[0].phones;
    if (std::abs(Size(own) - Size(phones)) <= kMostLonger &&
        seen.insert(PlainSpelling(word, general.locale())).second)
      ranked.emplace_back(kNatsPerEdit * EditDistance(own, phones) + cost, word);
  };
  const Lexicon& own = language.vocabulary().lexicon();
  for (const std::string& word : SpokenWords(own))
    consider(word, own,
             language.vocabulary().IsName(word) ? kOwnWordNats : general.UnigramCost(word));
  for (const std::string& word : general.ngrams().vocabulary)
    consider(word, general.dictionary(), general.UnigramCost(word));
  return Cheapest(std::move(ranked), kLength);
}

}  // namespace

Sentence SoundAlikes(const Sentence& words, int place, int count, const LanguageModel& language,
                     const EditTable& edits, const Likeness& phones) {
  const Vocabulary& vocabulary = language.vocabulary();
  Sentence sentence = vocabulary.Spelling(words);
  const HeardPhones heard({sentence[place]}, vocabulary, phones);
  RankedWords ranked;
  for (const std::string& word : Shortlist(words[place], heard.phones(), language)) {
    const std::string& spelt = sentence[place] = vocabulary.Spelling({word})[0];
    const double confusion = Size(heard.phones()) * heard.Cost({spelt}, edits);
    ranked.emplace_back(
        confusion + language.general().Cost(sentence) - language.Judge(sentence).lift,
        vocabulary.Written(spelt));
  }
  return Cheapest(std::move(ranked), count);
}

}  // namespace meant
