// The many ways in which lexicons write the same phone.
#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "meant/language/phone_set.h"

namespace meant {

/// The phone that `name` stands for: the one named exactly so; else silence, for the usual names of
/// silence and noise; else the only one that differs in letter case or by a stress digit. Never ε.
std::optional<Phone> MatchPhone(const PhoneSet& phones, std::string_view name);

/// Kaldi marks each phone with its place in the word, as in AH_B.
std::string WithoutWordPosition(const std::string& name);

/// A sorted phone set in which MatchPhone finds each of `names`. If they are ARPAbet, case and
/// stress are dropped. Otherwise they are kept, since they mark tones, or X-SAMPA's s and S.
PhoneSet MakePhoneSet(const std::set<std::string>& names);

}  // namespace meant
