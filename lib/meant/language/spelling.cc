#include "meant/language/spelling.h"

#include <dlfcn.h>
#include <flite/cst_lexicon.h>

#include <algorithm>
#include <array>
#include <mutex>

#include "meant/base/error.h"
#include "meant/base/text.h"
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

constexpr std::array kUnderTwenty{"zero",    "one",     "two",       "three",    "four",
                                  "five",    "six",     "seven",     "eight",    "nine",
                                  "ten",     "eleven",  "twelve",    "thirteen", "fourteen",
                                  "fifteen", "sixteen", "seventeen", "eighteen", "nineteen"};
constexpr std::array kTens{"twenty", "thirty",  "forty",  "fifty",
                           "sixty",  "seventy", "eighty", "ninety"};

void AppendUnderThousand(int number, std::vector<std::string>& words) {
  if (number >= 100) words.insert(words.end(), {kUnderTwenty[number / 100], "hundred"});
  number %= 100;
  if (number >= 20) {
    words.emplace_back(kTens[number / 10 - 2]);
    number %= 10;
  }
  if (number > 0) words.emplace_back(kUnderTwenty[number]);
}

void AppendDigits(std::string_view digits, std::vector<std::string>& words) {
  for (const char digit : digits) words.emplace_back(kUnderTwenty[digit - '0']);
}

}  // namespace

std::optional<std::vector<Phone>> PronounceSpelling(std::string_view word, const PhoneSet& phones) {
  constexpr std::size_t kLongestWord = 64;
  const std::string letters = FoldCase(RemoveAccents(word));
  if (letters.size() > kLongestWord ||
      letters.find_first_not_of("abcdefghijklmnopqrstuvwxyz'") != std::string::npos) {
    return std::nullopt;
  }
  static Flite flite;
  std::vector<Phone> result;
  for (const std::string& name : flite.PhoneNames(letters)) {
    std::optional<Phone> phone = MatchPhone(phones, name);
    // CMUdict writes the schwa as AH.
    if (!phone && StartsWith(name, "ax")) phone = MatchPhone(phones, "ah");
    if (!phone) return std::nullopt;
    result.push_back(*phone);
  }
  if (result.empty()) return std::nullopt;
  return result;
}

std::vector<std::string> NumberWords(std::string_view text) {
  const std::size_t point = std::min(text.find('.'), text.size());
  std::string whole(text.substr(0, point));
  for (std::size_t group = whole.size(); group > 4 && whole[group - 4] == ','; group -= 4) {
    whole.erase(group - 4, 1);
  }
  if (!IsDigits(whole) || (point < text.size() && !IsDigits(text.substr(point + 1)))) return {};

  std::vector<std::string> words;
  constexpr std::size_t kMostDigits = 9;
  if (whole[0] == '0' || whole.size() > kMostDigits) {
    AppendDigits(whole, words);
  } else {
    int number = std::stoi(whole);
    for (const auto& [scale, name] : {std::pair(1000000, "million"), std::pair(1000, "thousand")}) {
      if (number < scale) continue;
      AppendUnderThousand(number / scale, words);
      words.emplace_back(name);
      number %= scale;
    }
    AppendUnderThousand(number, words);
  }
  if (point < text.size()) {
    words.emplace_back("point");
    AppendDigits(text.substr(point + 1), words);
  }
  return words;
}

}  // namespace meant
