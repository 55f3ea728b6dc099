#include "meant/companions/captions/spelling_rules.h"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/companions/captions/spelling_tables.h"
#include "meant/language/phone_names.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

SpellingRule ParseRule(const TextReader& in) {
  std::string_view line = in.line();
  for (std::size_t i = 1; i < in.fields().size(); ++i) {
    if (in.fields()[i][0] != '#') continue;
    line.remove_suffix(in.From(i).size());
    break;
  }
  // The last, since X-SAMPA has the sign in the names of phones.
  const std::size_t sign = line.rfind('=');
  if (sign == std::string_view::npos)
    in.Fail("expected phones, = and letters, as in \"K S = x\", but found " + Quoted(line));
  SpellingRule rule;
  std::string_view phones = Trim(line.substr(0, sign));
  rule.begins_word = StartsWith(phones, "|");
  phones.remove_prefix(rule.begins_word ? 1 : 0);
  rule.ends_word = EndsWith(phones, "|");
  phones.remove_suffix(rule.ends_word ? 1 : 0);
  rule.phones = SplitWords(phones);
  rule.letters = Trim(line.substr(sign + 1));
  rule.origin = in.Where();
  if (rule.phones.empty()) in.Fail("there is no phone before the =");
  if (std::count(rule.phones.begin(), rule.phones.end(), "=") > 0)
    in.Fail("a line may hold only one rule");
  if (phones.find('|') != std::string_view::npos)
    in.Fail("a | stands for the edge of a word, so it comes before or after all the phones");
  if (SplitWords(rule.letters).size() > 1)
    in.Fail("the letters " + Quoted(rule.letters) + " hold a space; a comment begins with #");
  return rule;
}

RuleTable Parse(TextReader&& in) {
  RuleTable table{in.path(), {}};
  while (in.Next()) {
    if (in.line()[0] != '#') table.rules.push_back(ParseRule(in));
  }
  if (table.rules.empty()) throw InputError(in.path(), "there is no rule in it");
  return table;
}

/// Whether a rule's conditions allow it on a stretch of a word.
bool Allows(const SpellingRule& rule, std::size_t start, std::size_t length, std::size_t size) {
  return (!rule.begins_word || start == 0) && (!rule.ends_word || start + length == size);
}

int Conditions(const SpellingRule& rule) {
  return (rule.begins_word ? 1 : 0) + (rule.ends_word ? 1 : 0);
}

std::optional<std::vector<std::string>> Pronounce(std::string_view word, const RuleTable& table) {
  std::vector<std::string> phones;
  for (std::size_t at = 0; at < word.size();) {
    const SpellingRule* best = nullptr;
    std::pair<std::size_t, int> best_rank{0, 2};
    for (const SpellingRule& rule : table.rules) {
      const std::string letters = ToLower(rule.letters);
      const std::pair rank(letters.size(), Conditions(rule));
      if (rank > best_rank && StartsWith(word.substr(at), letters) &&
          Allows(rule, at, letters.size(), word.size())) {
        best = &rule;
        best_rank = rank;
      }
    }
    if (best != nullptr) {
      phones.insert(phones.end(), best->phones.begin(), best->phones.end());
      at += best_rank.first;
    } else if (word[at] == '-' || word[at] == '\'') {
      ++at;
    } else {
      return std::nullopt;
    }
  }
  return phones;
}

}  // namespace

RuleTable RuleTable::Load(const std::string& name_or_path) {
  std::vector<std::string> names;
  for (const auto& [name, text] : kSpellingTables) {
    if (name_or_path == name) return Parse(TextReader(text, name));
    names.emplace_back(name);
  }
  if (!Exists(name_or_path)) {
    throw InputError(name_or_path,
                     "there is no such file, and the built-in rules are " + Join(names, " and "));
  }
  return Parse(TextReader(name_or_path));
}

Speller::Speller(const RuleTable& table, const PhoneSet& phones, Reporter& reporter) {
  std::vector<bool> covered(phones.size());
  std::vector<std::string> unused, missing;
  for (const SpellingRule& written : table.rules) {
    Rule rule{{}, written};
    for (const std::string& name : written.phones) {
      const Phone phone = MatchPhone(phones, name).value_or(kNoPhone);
      if (phone < kFirstSpeechPhone) {
        unused.push_back(written.origin + ": " + Quoted(name));
        break;
      }
      rule.phones.push_back(phone);
    }
    if (rule.phones.size() < written.phones.size()) continue;
    if (Size(rule.phones) == 1 && Conditions(written) == 0) covered[rule.phones[0]] = true;
    rules_.push_back(std::move(rule));
  }
  for (Phone phone = kFirstSpeechPhone; phone < phones.size(); ++phone) {
    if (!covered[phone]) missing.push_back(phones.Name(phone));
  }
  if (!missing.empty()) {
    throw InputError(table.name, "each phone needs a rule of its own, and there is none for " +
                                     Join(missing, " "));
  }
  if (!unused.empty()) {
    reporter.Note(unused[0] + " is not a phone of the model; left out " +
                  Counted(unused.size(), "such rule"));
  }
  std::stable_sort(rules_.begin(), rules_.end(), [](const Rule& a, const Rule& b) {
    return std::pair(a.phones.size(), Conditions(a.written)) >
           std::pair(b.phones.size(), Conditions(b.written));
  });
}

Speller Speller::For(const PhoneSet& phones, Reporter& reporter) {
  Reporter silent;
  for (const SpellingTable& table : kSpellingTables) {
    try {
      return {RuleTable::Load(table.name), phones, silent};
    } catch (const InputError&) {
      continue;  // It is for another language.
    }
  }
  reporter.Note("no built-in rules fit the model's phones, so their names serve as letters");
  RuleTable names;
  for (Phone phone = kFirstSpeechPhone; phone < phones.size(); ++phone)
    names.rules.push_back({{phones.Name(phone)}, phones.Name(phone), false, false, ""});
  return {names, phones, silent};
}

std::string Speller::Spell(const std::vector<Phone>& word) const {
  std::string letters;
  for (std::size_t at = 0; at < word.size();) {
    const auto rule = std::find_if(rules_.begin(), rules_.end(), [&](const Rule& each) {
      return each.phones.size() <= word.size() - at &&
             std::equal(each.phones.begin(), each.phones.end(), &word[at]) &&
             Allows(each.written, at, each.phones.size(), word.size());
    });
    letters += rule->written.letters;
    at += rule->phones.size();
  }
  return letters;
}

Lexicon PronounceByRules(const std::vector<Recording>& recordings, const RuleTable& table) {
  std::set<std::string> words, names;
  for (const Recording& recording : recordings) {
    for (const std::string& word : CleanWords(recording.words, {})) words.insert(ToLower(word));
  }
  std::map<std::string, std::vector<std::string>> pronounced;
  for (const std::string& word : words) {
    const auto phones = Pronounce(word, table);
    if (!phones || phones->empty()) continue;
    names.insert(phones->begin(), phones->end());
    pronounced[word] = *phones;
  }
  if (pronounced.empty())
    throw InputError(table.name, "its rules spell no word of the transcripts");
  Lexicon lexicon(MakePhoneSet(names));
  for (const auto& [word, phones] : pronounced) {
    Pronunciation way;
    for (const std::string& name : phones)
      way.phones.push_back(MatchPhone(lexicon.phones(), name).value_or(kSilence));
    lexicon.Add(word, std::move(way));
  }
  return lexicon;
}

}  // namespace meant
