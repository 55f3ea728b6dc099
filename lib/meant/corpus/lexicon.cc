#include "meant/corpus/lexicon.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

bool IsValid(const Pronunciation& pronunciation, const PhoneSet& phones) {
  return !pronunciation.phones.empty() && std::isfinite(pronunciation.cost) &&
         std::all_of(pronunciation.phones.begin(), pronunciation.phones.end(),
                     [&](Phone phone) { return phone > kNoPhone && phone < phones.size(); });
}

}  // namespace

Lexicon::Lexicon(PhoneSet phones) : phones_(std::move(phones)) {}

Word Lexicon::Add(const std::string& spelling, Pronunciation pronunciation) {
  if (!IsValid(pronunciation, phones_)) {
    throw Error(Quoted(spelling) + " needs a finite cost and one or more phones of the phone set");
  }
  const auto [place, is_new] = by_spelling_.try_emplace(spelling, size());
  const Word word = place->second;
  if (is_new) {
    spellings_.push_back(spelling);
    entries_.emplace_back();
    // A spelling that is its own folded form is found in the first map.
    std::string folded = FoldCase(spelling);
    if (folded != spelling) by_folded_spelling_.try_emplace(std::move(folded), word);
  }
  for (Pronunciation& known : entries_[word]) {
    if (known.phones == pronunciation.phones) {
      known.cost = std::min(known.cost, pronunciation.cost);
      return word;
    }
  }
  entries_[word].push_back(std::move(pronunciation));
  return word;
}

std::optional<Word> Lexicon::Find(std::string_view spelling) const {
  const auto exact = by_spelling_.find(std::string(spelling));
  if (exact != by_spelling_.end()) return exact->second;
  const std::string folded = FoldCase(spelling);
  for (const auto* words : {&by_spelling_, &by_folded_spelling_}) {
    const auto found = words->find(folded);
    if (found != words->end()) return found->second;
  }
  return std::nullopt;
}

void Lexicon::Reserve(int words) {
  spellings_.reserve(words + 1);
  entries_.reserve(words + 1);
  by_spelling_.reserve(words);
}

void Lexicon::Write(BinaryWriter& out) const {
  out.Strings({phones_.names().begin() + kFirstSpeechPhone, phones_.names().end()});
  out.Int(size() - 1);
  for (Word word = 1; word < size(); ++word) {
    out.String(spellings_[word]);
    out.Int(Size(entries_[word]));
    for (const Pronunciation& pronunciation : entries_[word]) {
      out.Array(pronunciation.phones);
      out.Float(pronunciation.cost);
    }
  }
}

Lexicon Lexicon::Read(BinaryReader& in) {
  Lexicon lexicon(PhoneSet(in.Strings()));
  const std::vector<std::string>& names = lexicon.phones_.names();
  in.Require(std::set(names.begin(), names.end()).size() == names.size(), "a phone is repeated");
  constexpr std::size_t kSmallestWord = 20;
  const int words = in.Count(kSmallestWord);
  lexicon.Reserve(words);
  for (Word word = 1; word <= words; ++word) {
    const std::string spelling(in.String());
    const int count = in.Count();
    in.Require(count > 0, "a word has no pronunciation");
    for (int i = 0; i < count; ++i) {
      Pronunciation pronunciation{in.Array<Phone>(), in.Float()};
      in.Require(IsValid(pronunciation, lexicon.phones_), "a pronunciation is impossible");
      in.Require(lexicon.Add(spelling, std::move(pronunciation)) == word, "a word is repeated");
    }
  }
  return lexicon;
}

Lexicon Restrict(const Lexicon& lexicon, const std::vector<std::string>& words) {
  std::set<Word> kept;
  for (const std::string& spelling : words) {
    if (const auto word = lexicon.Find(spelling)) kept.insert(*word);
  }
  Lexicon restricted(lexicon.phones());
  for (const Word word : kept) {
    for (const Pronunciation& pronunciation : lexicon.Pronunciations(word)) {
      restricted.Add(lexicon.Spelling(word), pronunciation);
    }
  }
  return restricted;
}

std::vector<std::string> SpokenWords(const Lexicon& lexicon) {
  const auto is_spoken = [](const Pronunciation& pronunciation) {
    return *std::max_element(pronunciation.phones.begin(), pronunciation.phones.end()) > kSilence;
  };
  std::vector<std::string> words;
  for (Word word = 1; word < lexicon.size(); ++word) {
    const std::vector<Pronunciation>& all = lexicon.Pronunciations(word);
    if (std::any_of(all.begin(), all.end(), is_spoken)) words.push_back(lexicon.Spelling(word));
  }
  return words;
}

}  // namespace meant
