// How alike the phones of two sets sound, as far as their names tell.
#pragma once

#include <string>
#include <vector>

#include "meant/confusion/alignment.h"
#include "meant/confusion/phone_classes.h"

namespace meant {

/// Knows ARPAbet, BEEP, TIMIT and the IPA. Of any other set it knows only equal names.
class Likeness {
 public:
  explicit Likeness(const ConfusionPhones& phones);

  int num_intended() const { return static_cast<int>(intended_.size()); }
  int num_heard() const { return static_cast<int>(heard_.size()); }
  const PhoneFeatures& Intended(Phone phone) const { return intended_[phone].features; }
  const PhoneFeatures& Heard(Phone phone) const { return heard_[phone].features; }

  /// The same name; or, where there is none, the same phone in another alphabet.
  bool Matches(Phone intended, Phone heard) const { return matches_(intended, heard) != 0; }
  bool HasMatch(Phone intended) const;
  /// Roughly, the number of ways in which they are made differently; negative for variants of one.
  double Distance(Phone intended, Phone heard) const;

  /// Whether most phones of the smaller set have a match in the other.
  bool related() const { return related_; }
  bool intended_is_ipa() const { return intended_is_ipa_; }

 private:
  struct Sound {
    /// With no stress mark or tie bar.
    std::string name;
    /// For the IPA, the nearest ARPAbet; otherwise the name.
    std::string arpabet;
    PhoneFeatures features;
  };

  static std::vector<Sound> SoundsOf(const PhoneSet& phones);

  std::vector<Sound> intended_;
  std::vector<Sound> heard_;
  BasicMatrix<char> matches_;
  bool intended_is_ipa_;
  bool related_ = false;
};

}  // namespace meant
