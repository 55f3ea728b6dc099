#include "meant/language/locale.h"

#include <unicode/locid.h>
#include <unicode/translit.h>
#include <unicode/uchar.h>
#include <unicode/ulocdata.h>
#include <unicode/uniset.h>
#include <unicode/uscript.h>

#include <algorithm>
#include <array>
#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/icu_text.h"

namespace meant {
namespace {

std::string EnglishNameOf(const icu::Locale& locale) {
  icu::UnicodeString name;
  return FromIcu(locale.getDisplayLanguage(icu::Locale::getEnglish(), name));
}

std::optional<icu::Locale> Parse(std::string_view name) {
  const std::string text = ReplaceAll(FoldCase(name.substr(0, name.find('.'))), "_", "-");
  UErrorCode status = U_ZERO_ERROR;
  // The second step turns a code of three letters into that of two.
  const icu::Locale tagged(icu::Locale::forLanguageTag(text, status).getName());
  for (const char* const* code = icu::Locale::getISOLanguages(); *code != nullptr; ++code) {
    if (U_SUCCESS(status) != 0 && std::string_view(*code) == tagged.getLanguage()) return tagged;
  }
  for (const char* const* code = icu::Locale::getISOLanguages(); *code != nullptr; ++code) {
    if (FoldCase(EnglishNameOf(*code)) == text) return icu::Locale(*code);
  }
  return std::nullopt;
}

/// Empty if ICU does not know it.
icu::UnicodeSet AlphabetOf(const icu::Locale& locale) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalULocaleDataPointer data(ulocdata_open(locale.getName(), &status));
  icu::UnicodeSet letters;
  if (U_FAILURE(status) != 0 || status == U_USING_DEFAULT_WARNING) return letters;
  ulocdata_getExemplarSet(data.getAlias(), letters.toUSet(), USET_ADD_CASE_MAPPINGS,
                          ULOCDATA_ES_STANDARD, &status);
  return letters;
}

std::vector<UScriptCode> ScriptsOf(const icu::Locale& locale) {
  std::array<UScriptCode, 4> scripts{};
  UErrorCode status = U_ZERO_ERROR;
  icu::Locale likely = locale;
  likely.addLikelySubtags(status);
  const int count = uscript_getCode(likely.getName(), scripts.data(), Size(scripts), &status);
  if (U_FAILURE(status) != 0 || count == 0) return {USCRIPT_LATIN};
  return {scripts.begin(), scripts.begin() + count};
}

bool HasScript(char32_t character, UScriptCode script) {
  return uscript_hasScript(static_cast<UChar32>(character), script) != 0;
}

}  // namespace

struct Locale::Data {
  icu::Locale locale;
  std::string tag;
  icu::UnicodeSet alphabet = AlphabetOf(locale);
  std::vector<UScriptCode> scripts = ScriptsOf(locale);
};

std::optional<Locale> Locale::Find(std::string_view name) {
  if (name == "en") return Locale();
  const std::optional<icu::Locale> parsed = Parse(Trim(name));
  if (!parsed) return std::nullopt;
  if (std::string_view(parsed->getLanguage()) == "en") return Locale();
  const icu::Locale locale(parsed->getLanguage(), parsed->getCountry());
  const std::string tag = ReplaceAll(locale.getName(), "_", "-");
  static std::mutex mutex;
  static std::map<std::string, Data> known;
  const std::lock_guard lock(mutex);
  if (known.count(tag) == 0) known.emplace(tag, Data{locale, tag});
  return Locale(&known.at(tag));
}

Locale Locale::Named(std::string_view name) {
  if (name.empty()) return {};
  if (const std::optional<Locale> found = Find(name)) return *found;
  throw InputError("there is no language " + Quoted(name) +
                   "; give a code such as es, fi or pt-BR");
}

std::string Locale::tag() const { return is_english() ? "en" : data_->tag; }

std::string Locale::code() const { return is_english() ? "en" : data_->locale.getLanguage(); }

std::string Locale::name() const { return is_english() ? "English" : EnglishNameOf(data_->locale); }

bool Locale::has_spaces() const {
  return is_english() || !IsAmong(code(), "zh yue ja th lo km my");
}

bool Locale::is_right_to_left() const {
  return !is_english() && data_->locale.isRightToLeft() != 0;
}

std::string Locale::full_stop() const {
  static const std::map<std::string, std::string> kStops{
      {"zh", "。"}, {"yue", "。"}, {"ja", "。"}, {"hi", "।"}, {"ne", "।"}, {"bn", "।"}, {"pa", "।"},
      {"ur", "۔"},  {"hy", "։"},   {"am", "።"},  {"my", "။"}, {"km", "។"}, {"th", ""},  {"lo", ""}};
  const auto found = kStops.find(code());
  return found == kStops.end() ? "." : found->second;
}

bool Locale::IsOfItsScript(char32_t character) const {
  if (is_english()) return HasScript(character, USCRIPT_LATIN);
  return !Every(data_->scripts, [&](UScriptCode script) { return !HasScript(character, script); });
}

bool Locale::IsOwnLetter(char32_t character) const {
  if (is_english()) return character < 0x80 && u_isalpha(static_cast<UChar32>(character)) != 0;
  return data_->alphabet.isEmpty() != 0
             ? IsOfItsScript(character)
             : data_->alphabet.contains(static_cast<UChar32>(character)) != 0;
}

bool Locale::HasForeignLetters(std::string_view word) const {
  return is_english() ? !IsAscii(word) : WithOwnAccents(word) != word;
}

std::string Locale::WithOwnAccents(std::string_view text) const {
  if (is_english()) return RemoveAccents(text);
  std::string own;
  for (const char32_t c : ToCodePoints(text)) {
    const std::string letter = ToUtf8({&c, 1});
    const bool is_foreign =
        c >= 0x80 && HasScript(c, USCRIPT_LATIN) && !IsOwnLetter(ToCodePoints(WordForm(letter))[0]);
    own += is_foreign ? RemoveAccents(letter) : letter;
  }
  return own;
}

std::string Locale::Lower(std::string_view text) const {
  return is_english() ? ToLower(text) : FromIcu(ToIcu(text).toLower(data_->locale));
}

std::string Locale::Upper(std::string_view text) const {
  // A Greek word keeps its accent under a first capital, which ICU's rule for all capitals drops.
  return is_english() || code() == "el" ? ToUpper(text)
                                        : FromIcu(ToIcu(text).toUpper(data_->locale));
}

std::string Locale::WordForm(std::string_view word) const {
  std::string form = Lower(word);
  const std::string language = code();
  if (language == "ro") return ReplaceAll(ReplaceAll(form, "ş", "ș"), "ţ", "ț");
  if (language == "ru") return ReplaceAll(form, "ё", "е");
  if (!is_right_to_left()) return form;
  std::u32string letters = ToCodePoints(form);
  const auto is_optional = [](char32_t c) {
    constexpr char32_t kTatweel = 0x640;
    return c == kTatweel || u_charType(static_cast<UChar32>(c)) == U_NON_SPACING_MARK;
  };
  letters.erase(std::remove_if(letters.begin(), letters.end(), is_optional), letters.end());
  return ToUtf8(letters);
}

bool IsUnspaced(char32_t character) {
  constexpr char32_t kFirstThai = 0xE00;
  if (character < kFirstThai) return false;
  const auto c = static_cast<UChar32>(character);
  const int kind = u_getIntPropertyValue(c, UCHAR_LINE_BREAK);
  return u_isalpha(c) != 0 &&
         (kind == U_LB_IDEOGRAPHIC || kind == U_LB_COMPLEX_CONTEXT ||
          kind == U_LB_CONDITIONAL_JAPANESE_STARTER || kind == U_LB_NONSTARTER);
}

int CountLetters(std::string_view text) {
  // From here on, most characters stand for a syllable.
  constexpr char32_t kFirstKana = 0x3040;
  int count = 0;
  for (const char32_t c : ToCodePoints(text)) count += c >= kFirstKana ? 3 : 1;
  return count;
}

std::string Romanised(std::string_view word) {
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  UErrorCode status = U_ZERO_ERROR;
  static const std::unique_ptr<icu::Transliterator> to_latin(icu::Transliterator::createInstance(
      "Any-Latin; Latin-ASCII; Lower; [^a-z] Remove", UTRANS_FORWARD, status));
  if (!to_latin) throw Error("ICU has no rules for transliteration");
  icu::UnicodeString text = ToIcu(word);
  to_latin->transliterate(text);
  return FromIcu(text);
}

}  // namespace meant
