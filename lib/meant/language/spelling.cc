#include "meant/language/spelling.h"

#include <dlfcn.h>
#include <flite/cst_lexicon.h>

#include <algorithm>
#include <map>
#include <mutex>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/espeak.h"
#include "meant/language/ipa.h"
#include "meant/language/numbers.h"
#include "meant/language/phone_names.h"

namespace meant {
namespace {

/// Loaded on demand, because linking Flite would load it and ALSA at the start of every command.
class Flite {
 public:
  Flite() {
    void* core = dlopen("libflite.so.1", RTLD_LAZY | RTLD_GLOBAL);
    void* english = dlopen("libflite_cmulex.so.1", RTLD_LAZY);
    Bind(core, "lex_lookup", look_up_);
    Bind(core, "val_car", first_);
    Bind(core, "val_cdr", rest_);
    Bind(core, "val_string", text_);
    Bind(core, "delete_val", delete_);
    cst_lexicon* (*open_lexicon)() = nullptr;
    Bind(english, "cmu_lex_init", open_lexicon);
    lexicon_ = open_lexicon();
  }

  /// From its dictionary, or else its letter-to-sound rules.
  std::vector<std::string> PhoneNames(const std::string& word) {
    const std::lock_guard lock(mutex_);
    cst_val* list = look_up_(lexicon_, word.c_str(), nullptr, nullptr);
    std::vector<std::string> names;
    for (const cst_val* item = list; item != nullptr; item = rest_(item)) {
      names.emplace_back(text_(first_(item)));
    }
    delete_(list);
    return names;
  }

 private:
  template <typename Function>
  static void Bind(void* library, const char* name, Function& function) {
    function = reinterpret_cast<Function>(library != nullptr ? dlsym(library, name) : nullptr);
    if (function == nullptr) {
      throw Error("pronouncing a word from its spelling needs Flite (apt install libflite1)");
    }
  }

  decltype(&lex_lookup) look_up_ = nullptr;
  decltype(&val_car) first_ = nullptr;
  decltype(&val_cdr) rest_ = nullptr;
  decltype(&val_string) text_ = nullptr;
  decltype(&delete_val) delete_ = nullptr;
  cst_lexicon* lexicon_ = nullptr;
  std::mutex mutex_;
};

constexpr std::string_view kWordLetters = "abcdefghijklmnopqrstuvwxyz'", kNumerals = "0123456789";

/// The words in which a postcode or an address is read out; or none, if it has other marks.
std::vector<std::string> ReadOut(std::string_view text) {
  static const std::map<char, std::string> kMarks{{'@', "at"},         {'.', "dot"},
                                                  {'-', "dash"},       {'/', "slash"},
                                                  {'_', "underscore"}, {':', "colon"}};
  // Beside digits, so few letters are said one by one.
  constexpr std::size_t kMostInCode = 3;
  const bool is_code = text.find_first_of("@.") == text.npos;
  std::vector<std::string> words;
  const auto add = [&](const std::vector<std::string>& more) {
    words.insert(words.end(), more.begin(), more.end());
  };
  while (!text.empty()) {
    const std::string_view letters = text.substr(0, text.find_first_not_of(kWordLetters));
    const std::string_view digits = text.substr(0, text.find_first_not_of(kNumerals));
    const std::string_view number = digits.substr(0, digits.size() == 2 ? 2 : 1);
    if (!digits.empty()) {
      add(NumberWords(number));
    } else if (letters.empty()) {
      if (kMarks.count(text[0]) == 0) return {};
      words.push_back(kMarks.at(text[0]));
    } else if ((is_code && letters.size() <= kMostInCode) || letters == "www") {
      // Flite takes "a" for the article.
      for (const char letter : letters)
        words.push_back(letter == 'a' ? "ay" : std::string(1, letter));
    } else {
      words.emplace_back(letters);
    }
    text.remove_prefix(std::max<std::size_t>({letters.size(), number.size(), 1}));
  }
  return words;
}

constexpr std::size_t kLongestWord = 64;

std::vector<std::string> EnglishPhoneNames(std::string_view word) {
  const std::string text = FoldCase(RemoveAccents(word));
  if (text.size() > kLongestWord || !HasLetter(text)) return {};
  const bool is_word = text.find_first_not_of(kWordLetters) == text.npos;
  const bool is_code =
      text.find_first_not_of(std::string(kWordLetters).append(kNumerals)) == text.npos;
  if (!is_code && !IsAddress(text)) return {};
  static Flite flite;
  std::vector<std::string> names;
  for (const std::string& part : is_word ? std::vector{text} : ReadOut(text)) {
    for (std::string& name : flite.PhoneNames(part)) names.push_back(std::move(name));
  }
  return names;
}

bool IsIpa(const PhoneSet& phones) { return HasIpa(Join(phones.names(), " ")); }

std::vector<std::string> LocalPhoneNames(std::string_view word, const PhoneSet& phones,
                                         const Locale& locale) {
  std::vector<std::string> names;
  if (ToCodePoints(word).size() > kLongestWord) return names;
  if (IsIpa(phones)) {
    const std::vector<std::string> narrow = EspeakPhones({locale.Lower(word)}, locale)[0];
    for (const std::string& phone : narrow) {
      for (std::string& name : phones.Find(phone) ? std::vector{phone} : BroadPhonesOf(phone))
        names.push_back(std::move(name));
    }
  } else {
    for (const char letter : Romanised(word)) names.emplace_back(1, letter);
  }
  names.resize(std::min(names.size(), kLongestWord));
  return names;
}

}  // namespace

bool IsAddress(std::string_view word) {
  const std::string text = FoldCase(word);
  const std::size_t at = text.find('@');
  const bool has_host = (at > 0 && at != text.npos && text.find('.', at) != text.npos) ||
                        StartsWith(text, "www.") || StartsWith(text, "http://") ||
                        StartsWith(text, "https://");
  return has_host && !ReadOut(text).empty();
}

std::optional<std::vector<Phone>> PronounceSpelling(std::string_view word, const PhoneSet& phones,
                                                    const Locale& locale) {
  const std::vector<std::string> names =
      locale.is_english() ? EnglishPhoneNames(word) : LocalPhoneNames(word, phones, locale);
  std::vector<Phone> result;
  for (const std::string& name : names) {
    std::optional<Phone> phone = MatchPhone(phones, name);
    // CMUdict writes the schwa as AH.
    if (!phone && StartsWith(name, "ax")) phone = MatchPhone(phones, "ah");
    if (!phone) return std::nullopt;
    result.push_back(*phone);
  }
  if (result.empty()) return std::nullopt;
  return result;
}

void PronounceAhead(const std::vector<std::string>& words, const Lexicon& lexicon) {
  if (lexicon.locale().is_english() || !IsIpa(lexicon.phones())) return;
  std::vector<std::string> lacking;
  for (const std::string& word : words) {
    if (!lexicon.Find(word) && ToCodePoints(word).size() <= kLongestWord)
      lacking.push_back(lexicon.locale().Lower(word));
  }
  EspeakPhones(lacking, lexicon.locale());
}

PhoneSet WithPhonesOfSpelling(const PhoneSet& own, const Locale& locale) {
  std::vector<std::string> names(own.names().begin() + kFirstSpeechPhone, own.names().end());
  // It cannot read one character at a time.
  const bool by_espeak =
      (names.empty() || IsIpa(own)) && locale.has_spaces() && EspeakReads(locale);
  for (std::string& name :
       by_espeak ? BroadPhones()
                 : SplitWords("a b c d e f g h i j k l m n o p q r s t u v w x y z")) {
    if (!own.Find(name)) names.push_back(std::move(name));
  }
  return PhoneSet(names);
}

}  // namespace meant
