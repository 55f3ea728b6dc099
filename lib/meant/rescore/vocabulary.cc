#include "meant/rescore/vocabulary.h"

#include "meant/base/text.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"

namespace meant {

Vocabulary::Vocabulary(Lexicon own, const GeneralLanguage& general)
    : general_(&general), lexicon_(std::move(own)), is_lower_case_(PrefersLowerCase(lexicon_)) {
  for (const std::string& word : SpokenWords(lexicon_)) {
    if (locale().HasForeignLetters(word) || (word != ToLower(word) && word != ToUpper(word)))
      typed_.emplace(PlainSpelling(word, locale()), word);
  }
}

std::string Vocabulary::InUsualCase(const std::string& word) const {
  return is_lower_case_ ? locale().WordForm(word) : locale().Upper(word);
}

void Vocabulary::Add(const std::string& spelling) {
  if (lexicon_.Find(spelling)) return;
  for (Pronunciation& way : Sounds(spelling)) lexicon_.Add(spelling, std::move(way));
}

void Vocabulary::AddGeneralWords() {
  for (const std::string& word : general_->ngrams().vocabulary) {
    if (general_->dictionary().Find(word)) Add(InUsualCase(word));
  }
}

void Vocabulary::LearnNames(const std::string& line) {
  const Sentence typed = WordsAsTyped(SplitWords(line));
  for (int i = 0; i < Size(typed); ++i) {
    // A line in capitals says nothing of names, and WordsAsTyped gives numbers in capitals too.
    const bool tells_case = typed[i] != ToUpper(typed[i]) ||
                            (line != ToUpper(line) && line.find(typed[i]) != std::string::npos);
    const std::string word = tells_case ? typed[i] : general_->UsualSpelling(typed[i]);
    const bool has_inner_capital = word == Uncapitalised(word) && word != ToLower(word);
    const bool is_name = tells_case && word != ToLower(word) && !StartsWith(word, "I'") &&
                         word != "I" && (has_inner_capital || !general_->IsEverydayWord(word));
    if (!is_name && IsAscii(word)) continue;
    typed_[PlainSpelling(word, locale())] = word;
    Add(general_->dictionary().Find(word) ? InUsualCase(word) : word);
    if (!is_name) continue;
    for (const Pronunciation& way : Sounds(word)) names_by_sound_.emplace(way.phones, word);
    if (i > 0 || has_inner_capital) sure_names_.insert(word);
  }
}

void Vocabulary::LearnCapitals(const std::string& line) {
  const std::vector<std::string> tokens = SplitWords(line);
  const std::set<std::string> names = NamesAsTyped(tokens, locale());
  const Sentence typed = WordsAsTyped(tokens, locale());
  for (int i = 0; i < Size(typed); ++i) {
    const std::string& word = typed[i];
    const bool is_name = names.count(word) > 0, has_capital = word != Uncapitalised(word, locale());
    const bool is_noun = !is_name && i > 0 && has_capital && locale().capitalises_nouns();
    if (!is_name && !is_noun && !locale().HasForeignLetters(word)) continue;
    typed_[PlainSpelling(word, locale())] = is_name || is_noun ? word : locale().Lower(word);
    if (is_noun) nouns_.insert(word);
    if (!is_name) continue;
    Add(word);
    for (const Pronunciation& way : Sounds(word)) names_by_sound_.emplace(way.phones, word);
    if (!has_capital) sure_names_.insert(word);
  }
}

Sentence Vocabulary::AddTyped(const std::string& line) {
  general_->has_ngrams() ? LearnNames(line) : LearnCapitals(line);
  Sentence words = CleanWords(SplitWords(line), lexicon_);
  PronounceAhead(words, lexicon_);
  for (const std::string& word : words) Add(word);
  return words;
}

std::set<std::string> Vocabulary::NamesIn(const std::string& written) const {
  std::set<std::string> names;
  if (general_->has_ngrams() || names_by_sound_.empty()) return names;
  for (const std::string& name : NamesAsTyped(SplitWords(written), locale()))
    names.insert(locale().WordForm(name));
  return names;
}

bool Vocabulary::MayBeName(const std::string& word, const std::set<std::string>& names) const {
  if (names_by_sound_.empty()) return false;
  return general_->has_ngrams() ? !general_->IsEverydayWord(word)
                                : names.count(locale().WordForm(word)) > 0;
}

const std::string* Vocabulary::Typed(const std::string& word, bool may_be_name) const {
  if (const auto found = typed_.find(PlainSpelling(word, locale())); found != typed_.end())
    return &found->second;
  if (!may_be_name || !HasLetter(word)) return nullptr;
  for (const Pronunciation& way : Sounds(word)) {
    const auto found = names_by_sound_.find(way.phones);
    if (found != names_by_sound_.end() && way.phones[0] != kSilence) return &found->second;
  }
  return nullptr;
}

bool Vocabulary::IsName(const std::string& word) const {
  const auto found = typed_.find(PlainSpelling(word, locale()));
  return found != typed_.end() && found->second != ToLower(found->second) &&
         nouns_.count(found->second) == 0;
}

Sentence Vocabulary::SpellingOf(const Hypothesis& heard) const {
  return Spelling(heard.words, NamesIn(heard.written));
}

Sentence Vocabulary::Spelling(const Sentence& words, const std::set<std::string>& names) const {
  return MapEach(words, [&](const std::string& word) {
    const std::string* typed = Typed(word, MayBeName(word, names));
    const std::optional<Word> known = lexicon_.Find(typed != nullptr ? *typed : word);
    return known ? lexicon_.Spelling(*known) : InUsualCase(word);
  });
}

std::vector<Pronunciation> Vocabulary::Sounds(const std::string& word) const {
  const Lexicon& dictionary = general_->dictionary();
  const std::string plain = locale().WithOwnAccents(word);
  std::vector<Pronunciation> ways = lexicon_.Find(word)      ? WaysToSay(word, lexicon_)
                                    : dictionary.Find(plain) ? WaysToSay(plain, dictionary)
                                                             : WaysToSay(word, dictionary);
  if (ways.empty()) ways.push_back({{kSilence}});
  return ways;
}

Lexicon Vocabulary::Extended(Lexicon lexicon, const std::vector<Sentence>& sentences) const {
  Sentence all;
  for (const Sentence& words : sentences) all.insert(all.end(), words.begin(), words.end());
  PronounceAhead(all, lexicon_);
  for (const Sentence& words : sentences) {
    for (const std::string& word : words) {
      if (lexicon.Find(word)) continue;
      for (Pronunciation& way : Sounds(word)) lexicon.Add(word, std::move(way));
    }
  }
  return lexicon;
}

std::string Vocabulary::Written(const std::string& word) const {
  const auto found = typed_.find(PlainSpelling(word, locale()));
  if (found == typed_.end()) return general_->UsualSpelling(word);
  const std::string& typed = found->second;
  return typed == ToUpper(typed) && !IsAscii(typed) ? ToLower(typed) : typed;
}

std::string Vocabulary::WithNames(const std::string& text) const {
  const std::set<std::string> names = NamesIn(text);
  std::vector<std::string> tokens = SplitWords(text);
  for (std::string& token : tokens) {
    const std::string bare = WithoutMarks(token);
    const std::string word = EndsWith(bare, "'s") ? bare.substr(0, bare.size() - 2) : bare;
    const std::string* typed = Typed(word, MayBeName(word, names));
    if (typed == nullptr || (sure_names_.count(*typed) == 0 && ToLower(*typed) == word)) continue;
    const std::string name = Written(*typed);
    token.replace(0, word.size(),
                  word == Uncapitalised(word, locale()) ? name : Capitalised(name, locale()));
  }
  return Join(tokens, " ");
}

std::string Vocabulary::WithCommonestSpelling(const std::string& token) const {
  const std::string word = WithoutMarks(token);
  if (!IsName(word)) return token;
  const std::string* commonest = general_->CommonestName(Sounds(word)[0].phones);
  // Not if that would come back as another of their names.
  const bool comes_back = commonest != nullptr && WithNames(*commonest) == word;
  return comes_back ? *commonest + MarksAfter(token) : token;
}

}  // namespace meant
