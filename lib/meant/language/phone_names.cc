#include "meant/language/phone_names.h"

#include <vector>

#include "meant/base/text.h"

namespace meant {
namespace {

constexpr std::string_view kArpabetVowels =
    " AA AE AH AO AW AX AXR AY EH ER EY IH IX IY OW OY UH UW UX ";
constexpr std::string_view kArpabetConsonants =
    " B CH D DH DX EL EM EN F G HH JH K L M N NG NX P R S SH T TH V W Y Z ZH ";

bool IsListed(std::string_view list, const std::string& name) {
  return list.find(" " + name + " ") != std::string_view::npos;
}

/// Kaldi's, HTK's and Festival's names, and Sphinx's fillers such as +BREATH+.
bool IsSilence(std::string_view name) {
  return IsListed(" SIL SP SPN NSN PAU ", ToUpper(name)) ||
         (name.size() > 2 && name.front() == '+' && name.back() == '+');
}

/// In upper case, and with no stress digit if it is an ARPAbet vowel.
std::string Plain(std::string_view name) {
  std::string upper = ToUpper(name);
  if (upper.size() > 1 && upper.back() >= '0' && upper.back() <= '2' &&
      IsListed(kArpabetVowels, upper.substr(0, upper.size() - 1))) {
    upper.pop_back();
  }
  return upper;
}

/// A few phones of the user's own are allowed.
bool IsArpabet(const std::set<std::string>& plain_names) {
  std::size_t vowels = 0;
  std::size_t consonants = 0;
  for (const std::string& name : plain_names) {
    vowels += IsListed(kArpabetVowels, name) ? 1 : 0;
    consonants += IsListed(kArpabetConsonants, name) ? 1 : 0;
  }
  return vowels > 0 && 4 * (vowels + consonants) >= 3 * plain_names.size();
}

}  // namespace

std::optional<Phone> MatchPhone(const PhoneSet& phones, std::string_view name) {
  if (const auto exact = phones.Find(name); exact && *exact != kNoPhone) return exact;
  if (IsSilence(name)) return kSilence;
  const std::string plain = Plain(name);
  std::optional<Phone> match;
  for (Phone phone = kFirstSpeechPhone; phone < phones.size(); ++phone) {
    if (Plain(phones.Name(phone)) != plain) continue;
    if (match) return std::nullopt;
    match = phone;
  }
  return match;
}

std::string WithoutWordPosition(const std::string& name) {
  const bool marked = name.size() > 2 && name[name.size() - 2] == '_' &&
                      name.find_last_of("BIES") == name.size() - 1;
  return name.substr(0, name.size() - (marked ? 2 : 0));
}

PhoneSet MakePhoneSet(const std::set<std::string>& names) {
  std::set<std::string> typed;
  std::set<std::string> plain;
  for (const std::string& name : names) {
    if (IsSilence(name) || name == PhoneSet().Name(kNoPhone)) continue;
    typed.insert(name);
    plain.insert(Plain(name));
  }
  const std::set<std::string>& chosen = IsArpabet(plain) ? plain : typed;
  return PhoneSet(std::vector(chosen.begin(), chosen.end()));
}

}  // namespace meant
