#include "meant/language/lexicon_reader.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <unordered_map>
#include <unordered_set>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/limits.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/sentence_marks.h"
#include "meant/language/phone_names.h"
#include "meant/language/spelling.h"

namespace meant {
namespace {

bool IsReserved(std::string_view word) {
  return word == "<eps>" || (word[0] == '#' && IsDigits(word.substr(1)));
}

bool StartsComment(std::string_view field) { return field[0] == '#' || StartsWith(field, ";;"); }

/// False for a comment.
bool IsEntry(const TextReader& in) {
  const std::string_view word = in.fields()[0];
  if (IsReserved(word)) {
    in.Fail(Quoted(word) + " is a reserved symbol and cannot be a word; respell or remove it");
  }
  return !StartsComment(word);
}

/// What follows the word, up to any comment or disambiguation symbol.
Span<const std::string_view> Body(const TextReader& in) {
  const auto first = in.fields().begin() + 1;
  const auto last = std::find_if(first, in.fields().end(), StartsComment);
  return {in.fields().data() + 1, static_cast<std::size_t>(last - first)};
}

/// Whole numbers above 1 are left to be phones, as 2 and 9 are in X-SAMPA.
bool LooksLikeWeight(std::string_view field) {
  if (field[0] > '9') return false;
  if (IsDigits(field)) return field == "0" || field == "1";
  return field.find_first_not_of("0123456789.,eE+-") == std::string_view::npos &&
         field.find_first_of("0123456789") != std::string_view::npos;
}

/// "WORD(2)" is WORD.
std::string_view WithoutVariantNumber(std::string_view word) {
  if (word.back() != ')') return word;
  const std::size_t open = word.rfind('(');
  const bool numbered = open != std::string_view::npos && open > 0 &&
                        IsDigits(word.substr(open + 1, word.size() - open - 2));
  return numbered ? word.substr(0, open) : word;
}

class EntryParser {
 public:
  EntryParser(const PhoneSet& phones, Faults* faults) : phones_(phones), faults_(faults) {}

  /// The cost is that of the line's own probability.
  Pronunciation Parse(const TextReader& in) {
    const Span<const std::string_view> body = Body(in);
    std::size_t next = 0;
    // After a probability, Kaldi and Montreal Forced Aligner may give three about silence.
    while (next < body.size() && LooksLikeWeight(body[next]) && !phones_.Find(body[next])) ++next;
    if (next == body.size())
      in.Fail(Quoted(in.fields()[0]) + " has no phones; add them after the word");
    if (body.size() - next > kMostPhonesInWord) {
      in.Fail(fmt::format("{} has more than the limit of {} phones; give each word its own line",
                          Quoted(in.fields()[0]), kMostPhonesInWord));
    }

    Pronunciation pronunciation;
    if (next > 0) {
      const double probability = in.Number(1, "a probability");
      if (!(probability > 0 && probability <= 1)) {
        in.Fail("the probability " + Quoted(body[0]) + " must be above 0 and at most 1");
      }
      pronunciation.cost = static_cast<float>(std::log(1 / probability));
    }
    pronunciation.phones.reserve(body.size() - next);
    for (; next < body.size(); ++next) pronunciation.phones.push_back(Match(body[next], in));
    // HTK ends each word with a short pause, which is optional here after every word.
    if (pronunciation.phones.size() > 1 && pronunciation.phones.back() == kSilence &&
        FoldCase(body[next - 1]) == "sp") {
      pronunciation.phones.pop_back();
    }
    return pronunciation;
  }

 private:
  Phone Match(std::string_view name, const TextReader& in) {
    const auto known = matches_.find(name);
    if (known != matches_.end()) return known->second;
    const std::optional<Phone> phone = MatchPhone(phones_, name);
    if (!phone) Tolerate(faults_, [&] { FailFor(name, in); });
    // In a list of faults, each unknown phone stands once.
    return matches_.emplace(names_.emplace_back(name), phone.value_or(kSilence)).first->second;
  }

  [[noreturn]] void FailFor(std::string_view name, const TextReader& in) const {
    const std::vector<std::string>& names = phones_.names();
    in.Fail(fmt::format("{} has the phone {}, which the model lacks; in every word, use only {}",
                        Quoted(in.fields()[0]), Quoted(name),
                        Join({names.begin() + kSilence, names.end()}, " ")));
  }

  const PhoneSet& phones_;
  Faults* faults_;
  /// Owns the keys of `matches_`.
  std::deque<std::string> names_;
  std::unordered_map<std::string_view, Phone> matches_;
};

/// Makes each word's likeliest pronunciation cost nothing.
Lexicon WithRelativeCosts(const Lexicon& absolute) {
  Lexicon lexicon(absolute.phones());
  for (Word word = 1; word < absolute.size(); ++word) {
    float least = HUGE_VALF;
    for (const Pronunciation& each : absolute.Pronunciations(word)) {
      least = std::min(least, each.cost);
    }
    for (const Pronunciation& each : absolute.Pronunciations(word)) {
      lexicon.Add(absolute.Spelling(word), {each.phones, each.cost - least});
    }
  }
  return lexicon;
}

Lexicon ReadEntries(TextReader& in, const PhoneSet& phones, Reporter& reporter, Faults* faults) {
  Lexicon lexicon(phones);
  constexpr std::size_t kBytesPerWord = 20;
  lexicon.Reserve(static_cast<int>(in.size() / kBytesPerWord));
  EntryParser parser(phones, faults);
  bool weighted = false;
  ForEachLine(in, faults, [&] {
    if (!IsEntry(in)) return;
    const std::string spelling(WithoutVariantNumber(in.fields()[0]));
    if (MarksSentenceStart(spelling) || MarksSentenceEnd(spelling)) {
      reporter.Note(in.Where() + ": " + spelling + " marks a sentence's edge; left out");
      return;
    }
    Pronunciation pronunciation = parser.Parse(in);
    weighted = weighted || pronunciation.cost != 0;
    lexicon.Add(spelling, std::move(pronunciation));
  });
  if (lexicon.size() == 1) throw InputError(in.path(), "the lexicon has no words");
  if (weighted) return WithRelativeCosts(lexicon);
  return lexicon;
}

}  // namespace

Lexicon ReadLexicon(const std::string& path, const PhoneSet& phones, Reporter& reporter,
                    Faults* faults) {
  TextReader in(path);
  return ReadEntries(in, phones, reporter, faults);
}

Lexicon ReadLexicon(const std::string& path, Reporter& reporter, Faults* faults) {
  TextReader in(path);
  std::unordered_set<std::string> names;
  Faults found_again_later;
  ForEachLine(in, &found_again_later, [&] {
    if (!IsEntry(in)) return;
    const Span<const std::string_view> body = Body(in);
    std::for_each(std::find_if_not(body.begin(), body.end(), LooksLikeWeight), body.end(),
                  [&](std::string_view name) { names.insert(std::string(name)); });
  });
  in.Rewind();
  return ReadEntries(in, MakePhoneSet({names.begin(), names.end()}), reporter, faults);
}

Lexicon ReadDictionary(const std::string& path, const Locale& locale, Reporter& reporter,
                       Faults* faults) {
  if (locale.is_english())
    return ReadLexicon(path.empty() ? DefaultLexiconPath() : path, reporter, faults);
  const Lexicon own = path.empty() ? Lexicon() : ReadLexicon(path, reporter, faults);
  Lexicon lexicon(WithPhonesOfSpelling(own.phones(), locale), locale);
  for (Word word = 1; word < own.size(); ++word) {
    for (const Pronunciation& way : own.Pronunciations(word)) lexicon.Add(own.Spelling(word), way);
  }
  return lexicon;
}

void WriteLexicon(const std::string& path, const Lexicon& lexicon, Access access) {
  bool weighted = false;
  for (Word word = 1; word < lexicon.size(); ++word) {
    for (const Pronunciation& each : lexicon.Pronunciations(word)) weighted |= each.cost != 0;
  }
  std::string text;
  for (Word word = 1; word < lexicon.size(); ++word) {
    for (const Pronunciation& each : lexicon.Pronunciations(word)) {
      text += lexicon.Spelling(word);
      if (weighted) text += fmt::format(" {:#.6g}", std::exp(-double{each.cost}));
      for (const Phone phone : each.phones) text += " " + lexicon.phones().Name(phone);
      text += '\n';
    }
  }
  WriteFileAtomically(path, text, access);
}

std::string DefaultLexiconPath() {
  for (const char* prefix : {"/usr", "/usr/local"}) {
    std::string path = std::string(prefix) + "/share/pocketsphinx/model/en-us/cmudict-en-us.dict";
    if (access(path.c_str(), R_OK) == 0) return path;
  }
  throw Error(
      "the English dictionary is not installed; install it (apt install pocketsphinx-en-us), or "
      "give your own with --lexicon");
}

}  // namespace meant
