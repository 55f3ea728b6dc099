#include "meant/language/numbers.h"

#include <unicode/unum.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <mutex>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

// Below, a reading is words with spaces between, or "" if the text is not of that kind.
using View = std::string_view;

constexpr std::u16string_view kCardinal = u"%spellout-cardinal", kOrdinal = u"%spellout-ordinal",
                              kYear = u"%spellout-numbering-year";

std::string Spelt(std::int64_t number, std::u16string_view rules = kCardinal) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  UErrorCode status = U_ZERO_ERROR;
  static UNumberFormat* const format =
      unum_open(UNUM_SPELLOUT, nullptr, 0, "en_US", nullptr, &status);
  if (format == nullptr) throw Error("ICU has no rules for English numbers");
  unum_setTextAttribute(format, UNUM_DEFAULT_RULESET, rules.data(), Size(rules), &status);
  std::array<UChar, 256> text{};
  const int size = unum_formatInt64(format, number, text.data(), Size(text), nullptr, &status);
  if (U_FAILURE(status) != 0)
    throw Error(std::string("ICU cannot read a number: ") + u_errorName(status));
  return ReplaceAll(std::string(text.begin(), text.begin() + size), "-", " ");
}

bool TakePrefix(View& text, View prefix) {
  const bool has = StartsWith(text, prefix);
  if (has) text.remove_prefix(prefix.size());
  return has;
}

bool TakeSuffix(View& text, View suffix) {
  const bool has = EndsWith(text, suffix);
  if (has) text.remove_suffix(suffix.size());
  return has;
}

/// What is before the first `mark`, and what is after it.
std::pair<View, View> Around(View text, View mark) {
  const std::size_t at = std::min(text.find(mark), text.size());
  return {text.substr(0, at), text.substr(std::min(at + mark.size(), text.size()))};
}

/// -1 unless it is up to four digits.
int Small(View text) { return IsDigits(text) && text.size() <= 4 ? *ParseInt(text) : -1; }

std::string OneByOne(View digits) {
  std::string words;
  for (const char digit : digits) words += Spelt(digit - '0') + ' ';
  return words;
}

std::string Amount(View text) {
  const auto [grouped, fraction] = Around(text, ".");
  std::string whole(grouped);
  for (std::size_t group = whole.size(); group > 4 && whole[group - 4] == ','; group -= 4)
    whole.erase(group - 4, 1);
  const bool has_point = grouped.size() < text.size();
  if (!(IsDigits(whole) || (has_point && whole.empty())) || (has_point && !IsDigits(fraction)))
    return "";
  // A long run of digits is a telephone number or a code.
  const std::size_t most_digits = whole.size() < grouped.size() ? 15 : 9;
  const bool is_code = whole.empty() || whole[0] == '0' || whole.size() > most_digits;
  return (is_code ? OneByOne(whole) : Spelt(*ParseExactly<std::int64_t>(whole))) +
         (has_point ? " point " + OneByOne(fraction) : "");
}

struct Unit {
  View sign;
  const char* one;
  const char* several;

  std::string After(View amount) const {
    return Amount(amount) + ' ' + (amount == "1" ? one : several);
  }
};

constexpr Unit kCent{"¢", "cent", "cents"}, kPenny{"p", "penny", "pence"};
constexpr std::array<Unit, 4> kCurrencies{{{"$", "dollar", "dollars"},
                                           {"£", "pound", "pounds"},
                                           {"€", "euro", "euros"},
                                           {"¥", "yen", "yen"}}};
constexpr std::array<Unit, 21> kUnits{{kCent,
                                       kPenny,
                                       {"%", "percent", "percent"},
                                       {"°", "degree", "degrees"},
                                       {"°c", "degree celsius", "degrees celsius"},
                                       {"°f", "degree fahrenheit", "degrees fahrenheit"},
                                       {"℃", "degree celsius", "degrees celsius"},
                                       {"℉", "degree fahrenheit", "degrees fahrenheit"},
                                       {"mg", "milligram", "milligrams"},
                                       {"g", "gram", "grams"},
                                       {"kg", "kilogram", "kilograms"},
                                       {"ml", "milliliter", "milliliters"},
                                       {"mm", "millimeter", "millimeters"},
                                       {"cm", "centimeter", "centimeters"},
                                       {"km", "kilometer", "kilometers"},
                                       {"ft", "foot", "feet"},
                                       {"min", "minute", "minutes"},
                                       {"mph", "mile per hour", "miles per hour"},
                                       {"lbs", "pound", "pounds"},
                                       {"oz", "ounce", "ounces"},
                                       {"+", "plus", "plus"}}};

std::string Measure(View text) {
  for (const Unit& unit : kUnits) {
    if (View amount = text; TakeSuffix(amount, unit.sign) && !Amount(amount).empty())
      return unit.After(amount);
  }
  return "";
}

/// "20 mg". Standing alone, a single letter may be no unit.
std::string SpacedMeasure(View amount, View sign) {
  for (const Unit& unit : kUnits) {
    if (sign.size() > 1 && sign == unit.sign && !Amount(amount).empty()) return unit.After(amount);
  }
  return "";
}

/// `scale` is "million" or the like, or "".
std::string Money(View text, View scale) {
  if (scale.empty()) {
    scale = TakeSuffix(text, "k")    ? "thousand"
            : TakeSuffix(text, "m")  ? "million"
            : TakeSuffix(text, "bn") ? "billion"
                                     : "";
  }
  for (const Unit& unit : kCurrencies) {
    View amount = text;
    if (!(TakePrefix(amount, unit.sign) || TakeSuffix(amount, unit.sign)) || Amount(amount).empty())
      continue;
    if (!scale.empty()) return Amount(amount) + ' ' + std::string(scale) + ' ' + unit.several;
    const auto [whole, hundredths] = Around(amount, ".");
    if (hundredths.size() != 2) return unit.After(amount);
    if (hundredths == "00") return unit.After(whole.empty() ? "0" : whole);
    const std::string change =
        (unit.sign == "£" ? kPenny : kCent).After(std::to_string(Small(hundredths)));
    return whole.empty() || whole == "0" ? change : unit.After(whole) + " and " + change;
  }
  return "";
}

std::string Ordinal(View text) {
  const std::size_t end = std::min(text.find_first_not_of("0123456789,"), text.size());
  const auto number = ParseExactly<int>(ReplaceAll(text.substr(0, end), ",", ""));
  return number && IsAmong(text.substr(end), "st nd rd th") ? Spelt(*number, kOrdinal) : "";
}

/// As minutes and short years are said.
std::string TwoDigits(int number) {
  return number == 0 ? "oh oh" : (number < 10 ? "oh " : "") + Spelt(number);
}

std::string Time(View before, View text, View after) {
  constexpr View kHalves = "am pm a.m p.m";
  const std::size_t end = std::min(text.find_first_of("ap"), text.size());
  const View half = text.substr(end), clock = text.substr(0, end);
  const bool has_half = IsAmong(half.empty() ? after : half, kHalves);
  const View mark = clock.find(':') == View::npos && (has_half || before == "at") ? "." : ":";
  const auto [hours, minutes] = Around(clock, mark);
  const int hour = Small(hours), minute = hours == clock && !half.empty() ? 0
                                          : minutes.size() == 2           ? Small(minutes)
                                                                          : -1;
  if (hour < 0 || hour > 24 || minute < 0 || minute > 59 || (!half.empty() && !has_half)) return "";
  const std::string rest = minute > 0   ? TwoDigits(minute)
                           : has_half   ? ""
                           : hour <= 12 ? "o'clock"
                                        : "hundred";
  return Spelt(hour) + ' ' + rest + ' ' + ReplaceAll(half, ".", "");
}

constexpr std::array<View, 12> kMonths{"january",   "february", "march",    "april",
                                       "may",       "june",     "july",     "august",
                                       "september", "october",  "november", "december"};

bool IsMonth(View word) { return std::count(kMonths.begin(), kMonths.end(), word) > 0; }

std::string DayOfMonth(View before, View text) {
  const int day = Small(text);
  return IsMonth(before) && day >= 1 && day <= 31 ? Spelt(day, kOrdinal) : "";
}

std::string Year(View before, View text) {
  const bool is_expected =
      IsAmong(before, "in since until year born") || IsMonth(Around(before, " ").first);
  const bool is_decade = TakeSuffix(text, "'s") || TakeSuffix(text, "s");
  const int year = Small(text);
  if (!is_decade) return year >= 1100 && year < 2100 && is_expected ? Spelt(year, kYear) : "";
  if (year < 10 || year % 10 != 0) return "";
  const std::string words = Spelt(year, kYear);
  return words.back() == 'y' ? words.substr(0, words.size() - 1) + "ies" : words + 's';
}

/// "2026-12-25"; or "12/25/2026" and "1:05:30", whose numbers are said as they stand.
std::string DateOrLongTime(View text) {
  const View mark = text.substr(std::min(text.find_first_of("-/.:"), text.size()), 1);
  const auto [first, rest] = Around(text, mark);
  const auto [second, third] = Around(rest, mark);
  const int a = Small(first), b = Small(second), c = Small(third);
  if (std::min({a, b, c}) < 0 || second.size() > 2) return "";
  if (first.size() == 4) {
    if (b < 1 || b > Size(kMonths) || c < 1 || c > 31) return "";
    return std::string(kMonths[b - 1]) + ' ' + Spelt(c, kOrdinal) + ' ' + Spelt(a, kYear);
  }
  if (first.size() > 2 || third.size() % 2 != 0) return "";
  return Spelt(a) + ' ' + (mark == ":" ? TwoDigits(b) : Spelt(b)) + ' ' +
         (third.size() == 4 ? Spelt(c, kYear) : TwoDigits(c));
}

std::string CommonFraction(View text);

/// "2½", or "2 1/2".
std::string MixedNumber(View whole, View fraction) {
  const std::string part = IsDigits(whole) ? CommonFraction(fraction) : "";
  return part.empty() ? "" : Amount(whole) + " and " + ReplaceAll(part, "one ", "a ");
}

std::string CommonFraction(View text) {
  constexpr std::array<std::pair<View, View>, 5> kSigns{
      {{"½", "1/2"}, {"⅓", "1/3"}, {"⅔", "2/3"}, {"¼", "1/4"}, {"¾", "3/4"}}};
  for (const auto& [sign, typed] : kSigns) {
    if (View whole = text; TakeSuffix(whole, sign) && (whole.empty() || IsDigits(whole))) {
      return whole.empty() ? CommonFraction(typed) : MixedNumber(whole, typed);
    }
  }
  const auto [top, bottom] = Around(text, "/");
  const int parts = Small(top), size = Small(bottom);
  if (parts < 1 || parts >= size || size > 10) return "";
  return Spelt(parts) + ' ' +
         (size == 2   ? "half"
          : size == 4 ? "quarter"
                      : Spelt(size, kOrdinal)) +
         (parts > 1 ? "s" : "");
}

/// "5-10", or a telephone number.
std::string Hyphenated(View text) {
  const std::string plain = ReplaceAll(text, "–", "-"), digits = ReplaceAll(plain, "-", "");
  const auto [first, second] = Around(plain, "-");
  if (!IsDigits(digits) || second.empty() || first.empty()) return "";
  const bool has_three_parts = second.find('-') != View::npos;
  if ((first.size() == 3 && digits.size() >= 7) || (has_three_parts && digits.size() >= 9))
    return OneByOne(digits);
  return Small(first) >= 0 && Small(first) < Small(second) && digits.size() <= 6
             ? Amount(first) + " to " + Amount(second)
             : "";
}

/// The "312" of "(312) 555-0142".
std::string AreaCode(View text, View after) {
  const auto [exchange, line] = Around(after, "-");
  return IsDigits(text) && text.size() == 3 && IsDigits(exchange) && exchange.size() == 3 &&
                 IsDigits(line) && line.size() == 4
             ? OneByOne(text)
             : "";
}

/// "7:00-8:30", "$5-$10", "5-10%" or "$5/hour".
std::string RangeOrRate(View text, View after) {
  const auto quantity = [&](View part, View next) {
    for (const std::string& words : {Money(part, ""), Time("", part, next), Measure(part)}) {
      if (!words.empty()) return words;
    }
    return std::string();
  };
  if (const auto [amount, unit] = Around(text, "/"); HasLetter(unit) && unit.size() > 2) {
    const std::string words = quantity(amount, "");
    return words.empty() || unit.find_first_of("0123456789/") != View::npos
               ? ""
               : words + " per " + std::string(unit);
  }
  const auto [from, to] = Around(text, text.find("–") != View::npos ? "–" : "-");
  std::string first = quantity(from, "");
  std::string second = quantity(to, after);
  if (first.empty() && second.empty()) return "";
  if (first.empty()) first = Amount(from);
  if (second.empty()) second = Amount(to);
  return first.empty() || second.empty() ? "" : first + " to " + second;
}

std::string Sign(View text) {
  return text == "&"   ? "and"
         : text == "+" ? "plus"
         : text == "=" ? "equals"
         : text == "%" ? "percent"
         : text == "×" ? "times"
         : text == "÷" ? "divided by"
         : text == "@" ? "at"
                       : "";
}

}  // namespace

std::vector<std::string> NumberWords(View text) { return SplitWords(Amount(text)); }

NumberReading ReadNumber(View before, View token, View after) {
  constexpr std::size_t kLongest = 100;
  if (token.size() > kLongest) return {};
  if (const std::string sign = Sign(token); !sign.empty()) return {SplitWords(sign)};
  if (IsAscii(token) && token.find_first_of("0123456789") == View::npos) return {};
  const std::string lead = TakePrefix(token, "-") || TakePrefix(token, "−") ? "minus "
                           : TakePrefix(token, "+")                         ? "plus "
                           : TakePrefix(token, "#")                         ? "number "
                                                                            : "";
  const View scale = IsAmong(after, "thousand million billion trillion") ? after : "";
  if (const std::string money = Money(token, scale); !money.empty())
    return {SplitWords(lead + money), token.find('.') != View::npos, !scale.empty()};
  if (const std::string measure = SpacedMeasure(token, after); !measure.empty())
    return {SplitWords(lead + measure), IsDigits(token) && token.size() > 2, /*takes_next=*/true};
  if (const std::string mixed = MixedNumber(token, after); !mixed.empty())
    return {SplitWords(lead + mixed), /*is_ambiguous=*/true, /*takes_next=*/true};
  for (const std::string& words :
       {Time(before, token, after), DayOfMonth(before, token), Year(before, token),
        DateOrLongTime(token), CommonFraction(token), Hyphenated(token), AreaCode(token, after),
        RangeOrRate(token, after)}) {
    if (!words.empty()) return {SplitWords(lead + words), /*is_ambiguous=*/true};
  }
  for (const std::string& words : {Ordinal(token), Measure(token), Amount(token)}) {
    if (!words.empty()) return {SplitWords(lead + words), IsDigits(token) && token.size() > 2};
  }
  return {};
}

}  // namespace meant
