#pragma once

#include <random>
#include <vector>

#include "meant/confusion/alignment.h"

namespace meant::testing {

constexpr Phone kAa = 2, kIy = 3, kUw = 4, kK = 5, kT = 6, kD = 7, kS = 8, kN = 9;
constexpr int kNumPhones = 10;

inline ConfusionPhones Phones() {
  return ConfusionPhones(PhoneSet({"AA", "IY", "UW", "K", "T", "D", "S", "N"}));
}

constexpr double kFronting = 0.7;    // K is heard as T.
constexpr double kDropping = 0.4;    // S is deleted.
constexpr double kEpenthesis = 0.6;  // D is heard as D IY N.

/// Utterances of four random syllables by a simulated speaker with the three habits above.
inline std::vector<PhonePair> PlantedSpeaker(int utterances) {
  std::mt19937 random(1);
  const auto chance = [&](double probability) { return random() % 1000 < probability * 1000; };
  std::vector<PhonePair> pairs(utterances);
  for (auto& [intended, heard] : pairs) {
    for (int syllable = 0; syllable < 4; ++syllable) {
      const Phone consonant = kK + static_cast<int>(random() % 5);
      const Phone vowel = kAa + static_cast<int>(random() % 3);
      intended.insert(intended.end(), {consonant, vowel});
      if (consonant != kS || !chance(kDropping)) {
        heard.push_back(consonant == kK && chance(kFronting) ? kT : consonant);
      }
      if (consonant == kD && chance(kEpenthesis)) heard.insert(heard.end(), {kIy, kN});
      heard.push_back(vowel);
    }
  }
  return pairs;
}

}  // namespace meant::testing
