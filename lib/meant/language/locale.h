// A language, and how it is written. ICU knows most of that.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace meant {

/// Copies are cheap, and threads may share one.
class Locale {
 public:
  /// English.
  Locale() = default;
  /// By a code or an English name, such as "es", "pt-BR", "pt_BR.UTF-8", "fin" or "German".
  static std::optional<Locale> Find(std::string_view name);
  /// The same, with "" for English. Throws InputError.
  static Locale Named(std::string_view name);

  /// "pt-BR", "pt" and "Portuguese".
  std::string tag() const;
  std::string code() const;
  std::string name() const;
  /// Regions do not count.
  bool operator==(const Locale& other) const { return code() == other.code(); }
  bool operator!=(const Locale& other) const { return !(*this == other); }

  bool is_english() const { return data_ == nullptr; }
  /// Between its words. If not, each character counts as a word.
  bool has_spaces() const;
  bool is_right_to_left() const;
  /// If so, a capital is no sign of a name.
  bool capitalises_nouns() const { return code() == "de" || code() == "lb"; }
  std::string full_stop() const;

  bool IsOfItsScript(char32_t character) const;
  /// Whether it is in the alphabet, in either case.
  bool IsOwnLetter(char32_t character) const;
  bool HasForeignLetters(std::string_view word) const;
  /// Without the accents that are foreign to it. For English that is all of them.
  std::string WithOwnAccents(std::string_view text) const;

  /// By its own rules: the capital of a Turkish "i" has a dot.
  std::string Lower(std::string_view text) const;
  std::string Upper(std::string_view text) const;
  /// In lower case, and without what its writers may leave out at will, such as Arabic's vowels.
  std::string WordForm(std::string_view word) const;

 private:
  struct Data;
  explicit Locale(const Data* data) : data_(data) {}

  /// Null for English, which so never waits for ICU to start.
  const Data* data_ = nullptr;
};

/// Whether it is a letter of a script that has no spaces, such as Chinese or Thai.
bool IsUnspaced(char32_t character);

/// Roughly as many as it would take to write it in Latin letters.
int CountLetters(std::string_view text);

/// In the letters a to z, whatever its script.
std::string Romanised(std::string_view word);

}  // namespace meant
