// To ICU's strings, and back.
#pragma once

#include <unicode/unistr.h>

#include <string>
#include <string_view>

namespace meant {

inline icu::UnicodeString ToIcu(std::string_view text) {
  return icu::UnicodeString::fromUTF8({text.data(), static_cast<int>(text.size())});
}

inline std::string FromIcu(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

}  // namespace meant
