#include "meant/language/espeak.h"

#include <map>
#include <mutex>
#include <optional>
#include <regex>
#include <set>
#include <sstream>

#include "meant/base/error.h"
#include "meant/base/process.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/ipa.h"

namespace meant {
namespace {

using Strings = std::vector<std::string>;

/// A line for each clause. Nothing if it cannot be run, or lacks the language.
std::optional<Strings> Run(const Strings& lines, const Locale& locale) {
  // On standard input, no word can be taken for a flag.
  ChildProcess espeak({"espeak-ng", "-q", "--ipa", "-b", "1", "-v", ToLower(locale.tag())},
                      FileInMemory(Join(lines, "\n") + '\n', "the words"));
  if (!espeak.started()) return std::nullopt;
  std::istringstream output(ReadFile(PathOf(espeak.output())));
  if (!espeak.Wait()) return std::nullopt;
  Strings ipa;
  for (std::string line; std::getline(output, line);) ipa.push_back(line);
  return ipa;
}

/// One line for each word. An odd word may make several clauses or none, and is found by halving.
Strings Transcribe(const Strings& words, const Locale& locale) {
  const std::optional<Strings> lines = Run(words, locale);
  if (!lines)
    throw Error("pronouncing " + locale.name() + " needs eSpeak NG (apt install espeak-ng)");
  if (words.size() == 1) return {Join(*lines, " ")};
  if (lines->size() == words.size()) return *lines;
  const auto middle = words.begin() + Size(words) / 2;
  Strings all = Transcribe({words.begin(), middle}, locale);
  for (std::string& line : Transcribe({middle, words.end()}, locale))
    all.push_back(std::move(line));
  return all;
}

/// It marks a foreign word as in "(en)...(ru)".
Strings PhonesIn(const std::string& line) {
  static const std::regex language_switch(R"(\([a-z-]+\))");
  return SplitIpa(std::regex_replace(line, language_switch, " "));
}

}  // namespace

bool EspeakReads(const Locale& locale) { return Run({"a"}, locale).has_value(); }

std::vector<Strings> EspeakPhones(const Strings& words, const Locale& locale) {
  static std::mutex mutex;
  static std::map<std::string, std::map<std::string, Strings>> by_language;
  const std::lock_guard lock(mutex);
  std::map<std::string, Strings>& known = by_language[locale.tag()];
  std::set<std::string> unknown;
  for (const std::string& word : words) {
    if (known.count(word) == 0) unknown.insert(word);
  }
  if (!unknown.empty()) {
    auto word = unknown.begin();
    for (const std::string& line : Transcribe({unknown.begin(), unknown.end()}, locale))
      known[*word++] = PhonesIn(line);
  }
  return MapEach(words, [&](const std::string& word) { return known.at(word); });
}

}  // namespace meant
