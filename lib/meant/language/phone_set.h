#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meant {

/// A phone's number, which is also its label in a transducer.
using Phone = int;
constexpr Phone kNoPhone = 0;  // ε
constexpr Phone kSilence = 1;
constexpr Phone kFirstSpeechPhone = 2;

/// Numbers the phones: "<eps>", "SIL", then the phones of speech.
class PhoneSet {
 public:
  PhoneSet() = default;
  /// The names must be distinct, and none may be that of ε or silence.
  explicit PhoneSet(const std::vector<std::string>& speech_phones) {
    names_.insert(names_.end(), speech_phones.begin(), speech_phones.end());
  }

  /// Counts ε and silence.
  int size() const { return static_cast<int>(names_.size()); }
  const std::string& Name(Phone phone) const { return names_[phone]; }
  const std::vector<std::string>& names() const { return names_; }
  std::optional<Phone> Find(std::string_view name) const {
    for (Phone phone = 0; phone < size(); ++phone) {
      if (names_[phone] == name) return phone;
    }
    return std::nullopt;
  }
  bool operator==(const PhoneSet& other) const { return names_ == other.names_; }

 private:
  std::vector<std::string> names_{"<eps>", "SIL"};
};

}  // namespace meant
