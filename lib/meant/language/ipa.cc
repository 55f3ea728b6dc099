#include "meant/language/ipa.h"

#include <algorithm>
#include <array>
#include <map>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using Text = std::u32string_view;

struct Row {
  std::string_view arpabet;
  /// The usual one first.
  std::string_view ipa;
};

constexpr std::array<Row, 43> kRows{{
    {"AA", "ɑ a ɒ ɶ"},   {"AE", "æ"},          {"AH", "ʌ ə ɐ ɘ ɵ ɤ"}, {"AO", "ɔ"},
    {"AW", "aʊ ɑʊ æʊ"},  {"AY", "aɪ ɑɪ ʌɪ"},   {"EH", "ɛ œ"},         {"ER", "ɝ ɚ ɜ ɞ ə˞ ɜ˞"},
    {"EY", "eɪ e ø ɛɪ"}, {"IH", "ɪ ɨ ᵻ ʏ"},    {"IY", "i y"},         {"OW", "oʊ o əʊ"},
    {"OY", "ɔɪ oɪ"},     {"UH", "ʊ ᵿ"},        {"UW", "u ʉ ɯ"},       {"B", "b ɓ ʙ"},
    {"CH", "tʃ tɕ ʈʂ"},  {"D", "d ɖ ɗ"},       {"DH", "ð"},           {"DX", "ɾ ɽ"},
    {"F", "f ɸ"},        {"G", "ɡ ɟ ɢ ɠ ɣ"},   {"HH", "h ɦ ħ x χ ç"}, {"JH", "dʒ dʑ ɖʐ"},
    {"K", "k c q"},      {"L", "l ɫ ɭ ʎ ʟ ɬ"}, {"M", "m ɱ"},          {"N", "n ɳ ɲ"},
    {"NG", "ŋ ɴ"},       {"P", "p"},           {"Q", "ʔ ʕ"},          {"R", "ɹ r ɻ ʁ ʀ"},
    {"S", "s"},          {"SH", "ʃ ʂ ɕ"},      {"T", "t ʈ"},          {"TH", "θ"},
    {"V", "v β ʋ"},      {"W", "w ɥ ɰ"},       {"WH", "ʍ"},           {"Y", "j ʝ"},
    {"Z", "z"},          {"ZH", "ʒ ʐ ʑ"},      {"AX", "ə"},
}};

/// Where a phone stands in two rows, the first counts.
const std::map<std::u32string, std::string_view, std::less<>>& ArpabetOfIpa() {
  static const auto table = [] {
    std::map<std::u32string, std::string_view, std::less<>> phones;
    for (const auto& [arpabet, ipa] : kRows) {
      for (const std::string& phone : SplitWords(ipa)) phones.emplace(ToCodePoints(phone), arpabet);
    }
    return phones;
  }();
  return table;
}

bool IsIn(char32_t c, Text set) { return set.find(c) != Text::npos; }
bool IsTie(char32_t c) { return c == U'\u0361' || c == U'\u035C'; }
bool IsBreak(char32_t c) { return IsIn(c, U" \tˈˌ'\",.·‿|‖/[]()-_↗↘"); }

/// Modifier letters, combining marks, superscripts, and the digits of tones.
bool IsMark(char32_t c) {
  return (c >= U'\u02B0' && c <= U'\u036F') || (c >= U'\u1D2C' && c <= U'\u1D61') ||
         (c >= U'\u1D9B' && c <= U'\u1DFF') || (c >= U'\u2070' && c <= U'\u207F') ||
         IsIn(c, U"¹²³0123456789");
}

std::u32string Respelt(std::string_view text) {
  static const std::map<char32_t, Text> others{{U'g', U"ɡ"},        {U':', U"ː"},
                                               {U'ʧ', U"tʃ"},       {U'ʤ', U"dʒ"},
                                               {U'ʦ', U"t\u0361s"}, {U'ʣ', U"d\u0361z"}};
  std::u32string respelt;
  for (const char32_t c : ToCodePoints(ComposeAccents(text))) {
    const auto other = others.find(c);
    respelt += other == others.end() ? Text(&c, 1) : other->second;
  }
  return respelt;
}

}  // namespace

bool HasIpa(std::string_view text) {
  if (IsAscii(text)) return false;
  const std::u32string letters = ToCodePoints(text);
  return std::any_of(letters.begin(), letters.end(), [](char32_t c) {
    return (c >= U'\u0250' && c <= U'\u02B8') || IsTie(c) || IsIn(c, U"ˈˌːˑ");
  });
}

std::vector<std::string> SplitIpa(std::string_view text) {
  std::vector<std::u32string> phones;
  bool open = false;
  bool tied = false;
  for (const char32_t c : Respelt(text)) {
    if (IsBreak(c)) {
      open = tied = false;
    } else if (IsTie(c)) {
      tied = open;
    } else if (IsMark(c)) {
      if (open) phones.back() += c;
    } else {
      if (!tied && !(open && ArpabetOfIpa().count(phones.back() + c) > 0)) phones.emplace_back();
      phones.back() += c;
      open = true;
      tied = false;
    }
  }
  return MapEach(phones, ToUtf8);
}

std::string_view NearestArpabet(std::string_view ipa_phone) {
  for (const std::u32string& phone : {ToCodePoints(ipa_phone), Respelt(RemoveAccents(ipa_phone))}) {
    for (const std::size_t length : {2, 1}) {
      const auto found = ArpabetOfIpa().find(Text(phone).substr(0, length));
      if (found != ArpabetOfIpa().end()) return found->second;
    }
  }
  return "";
}

std::vector<std::string> BroadPhones() {
  return SplitWords(
      "i y ɪ ɨ u ʊ e ø o ə ɛ œ ɔ æ a ɑ̃ ɛ̃ ɔ̃ p b t d k ɡ q ʔ m n ɲ ŋ f v β θ ð s z ʃ ʒ h x ɣ tʃ dʒ l "
      "ʎ r ɾ ʁ j w");
}

std::vector<std::string> BroadPhonesOf(std::string_view ipa_phone) {
  static const std::vector<std::string> all = BroadPhones();
  std::vector<std::string> broad;
  for (std::string_view rest = ipa_phone; !rest.empty();) {
    std::string_view found;
    for (const std::string& each : all) {
      if (StartsWith(rest, each) && each.size() > found.size()) found = each;
    }
    const std::string first = ToUtf8(ToCodePoints(rest).substr(0, 1));
    rest.remove_prefix(std::min(found.empty() ? first.size() : found.size(), rest.size()));
    const std::string_view nearest = NearestArpabet(first) == "ER" ? "AH" : NearestArpabet(first);
    for (const std::string& each : all) {
      if (found.empty() && !nearest.empty() && NearestArpabet(each) == nearest) found = each;
    }
    if (!found.empty()) broad.emplace_back(found);
  }
  return broad;
}

std::string UsualIpa(std::string_view arpabet) {
  for (const Row& row : kRows) {
    if (row.arpabet == arpabet) return SplitWords(row.ipa).front();
  }
  return "";
}

}  // namespace meant
