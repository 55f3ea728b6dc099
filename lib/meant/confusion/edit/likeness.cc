#include "meant/confusion/edit/likeness.h"

#include <algorithm>
#include <cstdlib>

#include "meant/base/text.h"
#include "meant/language/ipa.h"

namespace meant {
namespace {

bool IsIpa(const PhoneSet& phones) {
  return std::any_of(phones.names().begin(), phones.names().end(), HasIpa);
}

template <typename Scale>
int Steps(Scale a, Scale b) {
  return std::abs(static_cast<int>(a) - static_cast<int>(b));
}

bool IsObstruent(const PhoneFeatures& phone) { return phone.manner >= Manner::kStop; }

double BetweenVowels(const PhoneFeatures& a, const PhoneFeatures& b) {
  return 0.3 + 0.5 * Steps(a.height, b.height) + 0.5 * Steps(a.backness, b.backness) +
         0.4 * Steps(a.manner, b.manner);
}

double BetweenConsonants(const PhoneFeatures& a, const PhoneFeatures& b) {
  const double manner = a.manner == b.manner ? 0 : IsObstruent(a) == IsObstruent(b) ? 0.8 : 1.3;
  const double place = a.place == b.place ? 0 : 0.5 + 0.1 * Steps(a.place, b.place);
  return manner + place + 0.6 * Steps(a.voiced, b.voiced);
}

}  // namespace

std::vector<Likeness::Sound> Likeness::SoundsOf(const PhoneSet& phones) {
  const bool is_ipa = IsIpa(phones);
  std::vector<Sound> sounds(kFirstSpeechPhone);
  for (Phone phone = kFirstSpeechPhone; phone < phones.size(); ++phone) {
    const std::string name = is_ipa ? Join(SplitIpa(phones.Name(phone)), "") : phones.Name(phone);
    const std::string arpabet(is_ipa ? NearestArpabet(name) : name);
    sounds.push_back({name, arpabet.empty() ? name : arpabet, FeaturesOf(arpabet)});
  }
  return sounds;
}

Likeness::Likeness(const ConfusionPhones& phones)
    : intended_(SoundsOf(phones.intended)),
      heard_(SoundsOf(phones.heard)),
      matches_(num_intended(), num_heard()),
      intended_is_ipa_(IsIpa(phones.intended)) {
  int matched = 0;
  for (Phone intended = kFirstSpeechPhone; intended < num_intended(); ++intended) {
    for (const auto key : {&Sound::name, &Sound::arpabet}) {
      if (HasMatch(intended)) break;
      for (Phone heard = kFirstSpeechPhone; heard < num_heard(); ++heard) {
        matches_(intended, heard) = intended_[intended].*key == heard_[heard].*key ? 1 : 0;
      }
    }
    matched += HasMatch(intended) ? 1 : 0;
  }
  related_ = 2 * matched > std::min(num_intended(), num_heard()) - kFirstSpeechPhone;
}

bool Likeness::HasMatch(Phone intended) const {
  const char* row = matches_.Row(intended);
  return std::count(row, row + num_heard(), 1) > 0;
}

double Likeness::Distance(Phone intended, Phone heard) const {
  constexpr double kUnknown = 2;
  constexpr double kVowelToSonorant = 2.5;
  constexpr double kVowelToObstruent = 3.5;
  const PhoneFeatures& a = Intended(intended);
  const PhoneFeatures& b = Heard(heard);
  if (a.manner == Manner::kOther || b.manner == Manner::kOther) return kUnknown;
  if (intended_[intended].arpabet == heard_[heard].arpabet) return -1;
  if (a.is_vowel() != b.is_vowel()) {
    return IsObstruent(a) || IsObstruent(b) ? kVowelToObstruent : kVowelToSonorant;
  }
  return a.is_vowel() ? BetweenVowels(a, b) : BetweenConsonants(a, b);
}

}  // namespace meant
