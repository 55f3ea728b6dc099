#include "meant/import/alphabet.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/confusion/edit/likeness.h"
#include "meant/import/labels.h"
#include "meant/language/ipa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/phone_names.h"

namespace meant {
namespace {

/// Short tokens such as A and OH are both words and phones, and have no say.
Units GuessUnits(const RecogniserOutput& output, const Lexicon& dictionary) {
  int tokens = 0;
  int ipa = 0;
  int words = 0;
  int phones = 0;
  for (const std::string& label : output.labels) {
    for (const std::string& token : TokensOf(label)) {
      const std::vector<std::string> names = PhoneNamesOf(token, Units::kPhones);
      const bool is_phone = names.size() == 1 && FeaturesOf(names[0]).manner != Manner::kOther;
      const std::vector<std::string> cleaned = WordsOf(token, dictionary);
      const bool is_word = cleaned.size() == 1 && dictionary.Find(cleaned[0]);
      const bool is_short = IsAscii(token) && token.size() < 3;
      ++tokens;
      ipa += HasIpa(token) ? 1 : 0;
      phones += is_phone && !is_word ? 1 : 0;
      words += is_word && !is_phone && !is_short && !IsDigits(token) ? 1 : 0;
    }
  }
  if (10 * ipa > tokens) return Units::kIpa;
  return words > phones ? Units::kWords : Units::kPhones;
}

void AddMissingWords(const Lexicon& from, Lexicon& to) {
  std::vector<Phone> phones;
  for (const std::string& name : from.phones().names()) {
    phones.push_back(MatchPhone(to.phones(), name).value_or(kNoPhone));
  }
  const int known = to.size();
  for (Word word = 1; word < from.size(); ++word) {
    if (to.Find(from.Spelling(word)).value_or(known) < known) continue;
    for (Pronunciation way : from.Pronunciations(word)) {
      for (Phone& phone : way.phones) phone = phones[phone];
      to.Add(from.Spelling(word), std::move(way));
    }
  }
}

Lexicon WithEnglishWords(const Lexicon& lexicon) {
  const std::vector<std::string>& own = lexicon.phones().names();
  const auto english = std::count_if(
      own.begin(), own.end(), [](const std::string& name) { return !UsualIpa(name).empty(); });
  if (4 * english < 3 * (Size(own) - kFirstSpeechPhone)) return lexicon;
  Lexicon cmudict;
  try {
    Reporter silent;
    cmudict = ReadLexicon(DefaultLexiconPath(), silent);
  } catch (const Error&) {
    return lexicon;
  }
  std::set<std::string> names(own.begin(), own.end());
  names.insert(cmudict.phones().names().begin(), cmudict.phones().names().end());
  Lexicon both(MakePhoneSet(names));
  both.Reserve(lexicon.size() + cmudict.size());
  AddMissingWords(lexicon, both);
  AddMissingWords(cmudict, both);
  return both;
}

PhoneSet HeardPhones(const RecogniserOutput& output, const Symbols& symbols, Units units,
                     const PhoneSet& intended) {
  std::set<std::string> names;
  const auto add = [&](const std::string& label) {
    for (std::string& name : PhoneNamesOf(label, units)) names.insert(std::move(name));
  };
  std::for_each(output.labels.begin(), output.labels.end(), add);
  if (names.empty()) throw InputError("the recogniser's output holds no word or phone");
  for (const auto& symbol : symbols) add(symbol.second);
  const auto set = [&] {
    if (Size(names) > ConfusionPhones::kMostPhones) {
      throw InputError(fmt::format(
          "{} different symbols are too many for phones; if they are words, give --units words",
          names.size()));
    }
    return units == Units::kIpa ? PhoneSet({names.begin(), names.end()}) : MakePhoneSet(names);
  };

  // A phone that enrolment happens to lack may well be heard later.
  const Likeness likeness({intended, set()});
  for (Phone phone = kFirstSpeechPhone; phone < intended.size(); ++phone) {
    if (!likeness.related() || likeness.HasMatch(phone)) continue;
    const std::string& name = intended.Name(phone);
    if (likeness.intended_is_ipa() == (units == Units::kIpa)) {
      add(name);
    } else {
      add(units == Units::kIpa ? UsualIpa(name) : std::string(NearestArpabet(name)));
    }
  }
  return set();
}

}  // namespace

Alphabet ChooseAlphabet(const RecogniserOutput& output, const Symbols& symbols,
                        const Lexicon& lexicon, std::optional<Lexicon> heard_lexicon) {
  if (heard_lexicon) return {Units::kWords, std::move(*heard_lexicon), true};
  std::optional<Units> units = output.units;
  if (units.value_or(Units::kWords) == Units::kWords) {
    Lexicon dictionary = WithEnglishWords(lexicon);
    if (!units) units = GuessUnits(output, dictionary);
    if (units == Units::kWords) return {Units::kWords, std::move(dictionary)};
  }
  return {*units, Lexicon(HeardPhones(output, symbols, *units, lexicon.phones()))};
}

}  // namespace meant
