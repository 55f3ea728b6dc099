#include "meant/language/local_numbers.h"

#include <unicode/numberformatter.h>
#include <unicode/rbnf.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <set>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/icu_text.h"

namespace meant {
namespace {

using View = std::string_view;
using Strings = std::vector<std::string>;

constexpr View kWesternDigits = "0123456789";

/// Arabic, Indian and full-width digits become 0 to 9.
std::string WithWesternDigits(View text) {
  std::u32string characters = ToCodePoints(text);
  for (char32_t& c : characters) {
    if (const int value = u_charDigitValue(static_cast<UChar32>(c)); value >= 0) c = U'0' + value;
  }
  return ToUtf8(characters);
}

Strings RuleSetsOf(const icu::RuleBasedNumberFormat& format, View prefix) {
  Strings names;
  for (int n = 0; n < format.getNumberOfRuleSetNames(); ++n) {
    if (std::string name = FromIcu(format.getRuleSetName(n)); StartsWith(name, prefix))
      names.push_back(std::move(name));
  }
  return names;
}

/// One language's rules. ICU's formats are not for threads to share.
class Speller {
 public:
  explicit Speller(const Locale& locale)
      : locale_(icu::Locale::forLanguageTag(locale.tag() + "-u-nu-latn", status_)),
        words_(icu::URBNF_SPELLOUT, locale_, status_),
        ordinals_(icu::URBNF_ORDINAL, locale_, status_),
        digits_(icu::NumberFormat::createInstance(locale_, status_)) {}

  /// Without its own, ICU would give those of the user's desktop.
  bool has_rules() {
    const icu::Locale found = words_.getLocale(ULOC_VALID_LOCALE, status_);
    return U_SUCCESS(status_) != 0 && View(found.getLanguage()) == locale_.getLanguage();
  }

  /// "" if the text is not of that kind.
  std::string Amount(View text) const {
    constexpr std::size_t kMostDigits = 9;
    if (IsDigits(text) && text.size() > 1 && (text[0] == '0' || text.size() > kMostDigits))
      return Join(MapEach(text, [&](char digit) { return Spelt(digit - '0'); }), " ");
    const std::optional<double> value = ValueOf(text);
    return value ? Spelt(*value) : "";
  }

  /// The words for `text` of a unit, which is named as in ICU's skeletons.
  std::string Measure(View text, const std::string& unit) const {
    const std::optional<double> value = ValueOf(text);
    if (!value) return "";
    UErrorCode status = U_ZERO_ERROR;
    const std::string skeleton = unit + " unit-width-full-name precision-unlimited";
    std::string written =
        FromIcu(icu::number::NumberFormatter::forSkeleton(skeleton.c_str(), status)
                    .locale(locale_)
                    .formatDouble(std::abs(*value), status)
                    .toString(status));
    const std::size_t first = written.find_first_of(kWesternDigits);
    if (first == View::npos) return written;
    return written.replace(first, written.find_last_of(kWesternDigits) + 1 - first,
                           ' ' + Spelt(*value) + ' ');
  }

  /// "1er" or "2.º", with or without the dot.
  std::string Ordinal(View text) const {
    const auto number = ParseExactly<int>(text.substr(0, text.find_first_not_of(kWesternDigits)));
    const Strings spoken = RuleSetsOf(words_, "%spellout-ordinal");
    if (!number || IsDigits(text) || spoken.empty()) return "";
    for (const std::string& rules : RuleSetsOf(ordinals_, "%digits-ordinal")) {
      if (ReplaceAll(Format(ordinals_, *number, rules), ".", "") != ReplaceAll(text, ".", ""))
        continue;
      for (const std::string& name : {ReplaceAll(rules, "digits", "spellout"),
                                      ReplaceAll(rules, "digits", "spellout") + "-masculine"}) {
        if (std::count(spoken.begin(), spoken.end(), name) > 0)
          return Format(words_, *number, name);
      }
    }
    return "";
  }

  /// In each gender and case.
  std::set<std::string> FormsOf(int number) const {
    std::set<std::string> forms{Spelt(number)};
    for (const std::string& rules : RuleSetsOf(words_, "%spellout-cardinal"))
      forms.insert(Format(words_, number, rules));
    return forms;
  }

 private:
  std::optional<double> ValueOf(View text) const {
    constexpr double kLargest = 1e15;
    if (text.find_first_not_of("0123456789.,-") != View::npos) return std::nullopt;
    const icu::UnicodeString typed = ToIcu(text);
    icu::Formattable value;
    icu::ParsePosition end;
    digits_->setLenient(0);
    digits_->parse(typed, value, end);
    UErrorCode status = U_ZERO_ERROR;
    const double number = value.getDouble(status);
    if (text.empty() || end.getIndex() != typed.length() || !(std::abs(number) < kLargest))
      return std::nullopt;
    return number;
  }

  std::string Spelt(double number) const { return Format(words_, number, "%spellout-numbering"); }

  static std::string Format(const icu::RuleBasedNumberFormat& format, double number,
                            const std::string& rules) {
    icu::UnicodeString text;
    icu::FieldPosition any;
    UErrorCode status = U_ZERO_ERROR;
    return FromIcu(format.format(number, rules.c_str(), text, any, status));
  }

  UErrorCode status_ = U_ZERO_ERROR;
  icu::Locale locale_;
  icu::RuleBasedNumberFormat words_;
  icu::RuleBasedNumberFormat ordinals_;
  std::unique_ptr<icu::NumberFormat> digits_;
};

std::mutex spellers_mutex;

/// With the mutex held. Null if there are no rules.
const Speller* SpellerOf(const Locale& locale) {
  static std::map<std::string, Speller> spellers;
  Speller& speller = spellers.try_emplace(locale.tag(), locale).first->second;
  return speller.has_rules() ? &speller : nullptr;
}

/// ICU puts soft hyphens inside long numbers, and several kinds of space between them.
Strings WordsIn(std::string spelt) {
  for (const char* gap : {"-", "\u00A0", "\u202F", "\u200B"}) spelt = ReplaceAll(spelt, gap, " ");
  return SplitWords(ReplaceAll(spelt, "\u00AD", ""));
}

constexpr std::array<std::pair<View, const char*>, 9> kUnitsByIcu{{{"%", "unit/percent"},
                                                                   {"€", "currency/EUR"},
                                                                   {"°", "unit/degree"},
                                                                   {"mg", "unit/milligram"},
                                                                   {"kg", "unit/kilogram"},
                                                                   {"ml", "unit/milliliter"},
                                                                   {"mm", "unit/millimeter"},
                                                                   {"cm", "unit/centimeter"},
                                                                   {"km", "unit/kilometer"}}};

}  // namespace

NumberReading ReadLocalNumber(View token, View after, const Locale& locale) {
  constexpr std::size_t kLongest = 100, kGroup = 3;
  const std::string text = token.size() > kLongest ? "" : WithWesternDigits(token);
  const bool is_sign = IsAmong(text, "% €");
  if (!is_sign && text.find_first_of(kWesternDigits) == View::npos) return {};
  const std::lock_guard lock(spellers_mutex);
  const Speller* speller = SpellerOf(locale);
  if (speller == nullptr) return {};
  for (const auto& [sign, unit] : kUnitsByIcu) {
    if (is_sign && text == sign)
      return {WordsIn(ReplaceAll(speller->Measure("5", unit), speller->Amount("5"), ""))};
    const std::string amount = ReplaceAll(text, sign, "");
    if ((amount == text) != (after == sign)) continue;
    if (const std::string words = speller->Measure(amount, unit); !words.empty())
      return {WordsIn(words), /*is_ambiguous=*/false, /*takes_next=*/amount == text};
  }
  // Many languages put a space between the thousands and the rest.
  if (IsDigits(text) && text.size() <= kGroup && text[0] != '0' && IsDigits(after) &&
      after.size() == kGroup)
    return {WordsIn(speller->Amount(text + std::string(after))), true, /*takes_next=*/true};
  if (const std::string words = speller->Ordinal(text); !words.empty()) return {WordsIn(words)};
  const bool has_forms =
      IsDigits(text) && (text.size() > 2 || speller->FormsOf(*ParseInt(text)).size() > 1);
  return {WordsIn(speller->Amount(text)), has_forms};
}

Strings LocalNumberWords(const Locale& locale) {
  constexpr int kHundred = 100, kThousand = 1000;
  const std::lock_guard lock(spellers_mutex);
  const Speller* speller = SpellerOf(locale);
  std::set<std::string> words;
  for (int n = 0; speller != nullptr && n <= kThousand; n += n < kHundred ? 1 : kHundred) {
    for (const std::string& form : speller->FormsOf(n)) {
      if (const Strings parts = WordsIn(form); parts.size() == 1)
        words.insert(locale.WordForm(parts[0]));
    }
  }
  return {words.begin(), words.end()};
}

}  // namespace meant
