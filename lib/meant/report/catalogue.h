// What the speaker reads, in their own language. The page uses the same file.
#pragma once

#include <map>
#include <string>

#include "meant/language/locale.h"

namespace meant {

class Catalogue {
 public:
  static constexpr int kFormatVersion = 1;
  using Values = std::map<std::string, std::string>;

  /// English; and for a language that has no translation, English too.
  Catalogue() = default;
  explicit Catalogue(const Locale& locale);

  /// That of its texts.
  const std::string& language() const { return language_; }
  /// The translation, with each {name} filled in. Of "one|several", the value of n chooses.
  std::string operator()(const std::string& english, const Values& values = {}) const;

 private:
  std::string language_ = "en";
  std::map<std::string, std::string> texts_;
};

}  // namespace meant
