// How the phones of English are made, by their ARPAbet, BEEP or TIMIT names.
#pragma once

#include <string_view>
#include <vector>

#include "meant/language/phone_set.h"

namespace meant {

enum class Manner {
  kVowel,
  kDiphthong,
  kGlide,
  kLiquid,
  kNasal,
  kStop,
  kAffricate,
  kFricative,
  kOther
};
enum class Place {
  kNone,
  kBilabial,
  kLabiodental,
  kDental,
  kAlveolar,
  kPostalveolar,
  kPalatal,
  kVelar,
  kGlottal
};
enum class Height { kNone, kHigh, kMid, kLow };
enum class Backness { kNone, kFront, kCentral, kBack };

struct PhoneFeatures {
  Manner manner = Manner::kOther;
  /// Of a consonant.
  Place place = Place::kNone;
  bool voiced = false;
  /// Of a vowel, or of the start of a diphthong.
  Height height = Height::kNone;
  Backness backness = Backness::kNone;

  bool is_vowel() const { return manner == Manner::kVowel || manner == Manner::kDiphthong; }
};

/// Letter case, a stress digit and Kaldi's word-position suffix do not matter. Silence, and any
/// unknown name, has the manner kOther.
PhoneFeatures FeaturesOf(std::string_view phone_name);

/// "vowel", "diphthong", ..., "other".
std::string_view MannerName(Manner manner);

/// The phones of speech, with like next to like: by manner, then from the front of the mouth back.
std::vector<Phone> OrderByClass(const PhoneSet& phones);

}  // namespace meant
