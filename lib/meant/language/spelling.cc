#include "meant/language/spelling.h"

#include <dlfcn.h>
#include <flite/cst_lexicon.h>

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

}  // namespace meant
