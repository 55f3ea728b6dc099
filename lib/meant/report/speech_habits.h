// A speaker's habits, from what each recogniser heard in each take before it had learnt them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/confusion/paper/habits.h"
#include "meant/profile/profile.h"

namespace meant {

struct SpeechHabit {
  /// One place where it could have shown.
  struct Chance {
    const Take* take;
    std::string word;
    /// The share of the recognisers that heard it there.
    double votes;
  };

  /// Its count is the sum of the votes.
  Habit habit;
  /// A sound that is added follows this phone. And one that is dropped may be so only at a word's
  /// end.
  Phone after = kNoPhone;
  bool is_final = false;
  std::vector<Chance> chances{};
};

/// The strongest first. Any one recogniser mishears some sounds of any voice, and one word may be
/// said oddly, so a habit must show in several words and to more than one recogniser. A profile of
/// an older version has only its counts, and its habits have no chances. They refer to the profile.
std::vector<SpeechHabit> FindSpeechHabits(const Profile& profile);

/// As for a Habit, and with where it happens.
std::string Describe(const SpeechHabit& habit, const PhoneSet& phones);

}  // namespace meant
