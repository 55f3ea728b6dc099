#include "meant/rescore/general_language.h"

#include "meant/base/text.h"
#include "meant/graph/grammar.h"
#include "meant/language/written.h"

namespace meant {
namespace {

/// About one word in fifty is new, and there are some 100,000 for it to be.
constexpr float kUnseenWordCost = 15.4F;

constexpr float kCostOfEnding = 2;

/// Short words are the common ones, in every language. The line is roughly that of English.
double CostByLetters(const std::string& word) {
  constexpr double kLeast = 3.5, kMost = 13;
  return std::min(kLeast + CountLetters(word), kMost);
}

}  // namespace

GeneralLanguage::GeneralLanguage(NgramModel ngrams, Lexicon dictionary, Contrasts contrasts)
    : ngrams_(std::move(ngrams)),
      dictionary_(std::move(dictionary)),
      contrasts_(std::move(contrasts)),
      words_(dictionary_.phones()) {
  for (int i = NgramModel::kSentenceEnd + 1; i < Size(ngrams_.vocabulary); ++i)
    words_.Add(ngrams_.vocabulary[i], {{kSilence}});
  Reporter silent;
  grammar_ = BuildGrammar(words_, ngrams_, silent);
  unigram_costs_.assign(words_.size(), kUnseenWordCost);
  for (const Arc& arc : grammar_.Arcs(UnigramState(grammar_))) unigram_costs_[arc.input] = arc.cost;
  for (Word word = 1; word < words_.size(); ++word) {
    const std::string& spelling = words_.Spelling(word);
    const auto known =
        spelling != Uncapitalised(spelling) ? dictionary_.Find(spelling) : std::nullopt;
    if (!known) continue;
    for (const Pronunciation& way : dictionary_.Pronunciations(*known)) {
      Word& commonest = names_by_sound_.try_emplace(way.phones, word).first->second;
      if (unigram_costs_[word] < unigram_costs_[commonest]) commonest = word;
    }
  }
}

GeneralLanguage::GeneralLanguage(Lexicon dictionary, Contrasts contrasts)
    : dictionary_(std::move(dictionary)),
      contrasts_(std::move(contrasts)),
      words_(dictionary_.phones()) {
  GraphBuilder only_ending;
  only_ending.SetFinal(0, kCostOfEnding);
  grammar_ = only_ending.Build();
}

double GeneralLanguage::Cost(const Sentence& sentence) const {
  if (has_ngrams()) return SentenceCost(grammar_, words_, sentence, kUnseenWordCost);
  // A word's neighbours tell something of it.
  constexpr double kShareInContext = 0.85;
  double cost = kCostOfEnding;
  for (const std::string& word : sentence) cost += kShareInContext * CostByLetters(word);
  return cost;
}

double GeneralLanguage::UnigramCost(const std::string& word) const {
  return has_ngrams() ? unigram_costs_[words_.Find(word).value_or(kNoWord)] : CostByLetters(word);
}

std::string GeneralLanguage::UsualSpelling(const std::string& word) const {
  const std::optional<Word> known = words_.Find(word);
  return known ? words_.Spelling(*known) : locale().Lower(word);
}

bool GeneralLanguage::IsEverydayWord(const std::string& word) const {
  // One word in 60,000. The texts have too few of a rarer one to tell how it is written.
  constexpr float kRarest = 11;
  const std::string usual = UsualSpelling(word);
  return UnigramCost(word) < kRarest && usual == Uncapitalised(usual);
}

const std::string* GeneralLanguage::CommonestName(const std::vector<Phone>& phones) const {
  const auto found = names_by_sound_.find(phones);
  return found == names_by_sound_.end() ? nullptr : &words_.Spelling(found->second);
}

}  // namespace meant
