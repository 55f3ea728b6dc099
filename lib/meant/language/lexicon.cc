#include "meant/language/lexicon.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/limits.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

std::uint32_t Hash(const std::string& text) {
  return static_cast<std::uint32_t>(std::hash<std::string>()(text));
}

bool IsValid(const Pronunciation& pronunciation, const PhoneSet& phones) {
  return !pronunciation.phones.empty() && pronunciation.phones.size() <= kMostPhonesInWord &&
         std::isfinite(pronunciation.cost) && Every(pronunciation.phones, [&](Phone phone) {
           return phone > kNoPhone && phone < phones.size();
         });
}

}  // namespace

Lexicon::Lexicon(PhoneSet phones, Locale locale) : phones_(std::move(phones)), locale_(locale) {}

Word Lexicon::Add(const std::string& spelling, Pronunciation pronunciation) {
  if (!IsValid(pronunciation, phones_)) {
    throw Error(Quoted(spelling) + " needs a finite cost and one or more phones of the phone set");
  }
  Reserve(size());
  const std::uint32_t hash = Hash(FoldCase(spelling));
  Slot& slot = slots_[Probe(spelling, hash)];
  if (slot.word == kNoWord) {
    slot = {hash, size()};
    spellings_.push_back(spelling);
    entries_.emplace_back();
  }
  const Word word = slot.word;
  for (Pronunciation& known : entries_[word]) {
    if (known.phones == pronunciation.phones) {
      known.cost = std::min(known.cost, pronunciation.cost);
      return word;
    }
  }
  entries_[word].push_back(std::move(pronunciation));
  return word;
}

std::size_t Lexicon::Probe(std::string_view spelling, std::uint32_t hash) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t i = hash & mask;
  while (slots_[i].word != kNoWord &&
         (slots_[i].hash != hash || spellings_[slots_[i].word] != spelling)) {
    i = (i + 1) & mask;
  }
  return i;
}

std::optional<Word> Lexicon::Find(std::string_view spelling) const {
  const std::string folded = FoldCase(spelling);
  const std::uint32_t hash = Hash(folded);
  const std::size_t end = Probe(spelling, hash);
  if (slots_[end].word != kNoWord) return slots_[end].word;
  // The probe has passed every word that differs only in case.
  std::optional<Word> first;
  const std::size_t mask = slots_.size() - 1;
  for (std::size_t i = hash & mask; i != end; i = (i + 1) & mask) {
    const Word word = slots_[i].word;
    if (slots_[i].hash == hash && FoldCase(spellings_[word]) == folded) {
      first = std::min(word, first.value_or(word));
    }
  }
  return first;
}

void Lexicon::Reserve(int words) {
  std::size_t capacity = slots_.size();
  while (capacity < std::size_t{2} * words) capacity *= 2;
  if (capacity == slots_.size()) return;
  spellings_.reserve(capacity / 2 + 1);
  entries_.reserve(capacity / 2 + 1);
  for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(capacity))) {
    if (slot.word != kNoWord) slots_[Probe(spellings_[slot.word], slot.hash)] = slot;
  }
}

std::vector<std::string> Lexicon::Spellings(const std::vector<Word>& words) const {
  return MapEach(words, [&](Word word) { return spellings_[word]; });
}

int Lexicon::FewestPhones(Word word) const {
  const auto shorter = [](auto& a, auto& b) { return a.phones.size() < b.phones.size(); };
  return Size(std::min_element(entries_[word].begin(), entries_[word].end(), shorter)->phones);
}

std::vector<Word> Lexicon::Words(const std::vector<std::string>& spellings) const {
  return MapEach(spellings, [this](const std::string& spelling) {
    const std::optional<Word> word = Find(spelling);
    if (!word) throw Error(Quoted(spelling) + " is not in the lexicon");
    return *word;
  });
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
  Lexicon restricted = lexicon.Emptied();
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
