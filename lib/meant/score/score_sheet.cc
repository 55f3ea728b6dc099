#include "meant/score/score_sheet.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"

namespace meant {
namespace {

using Words = std::vector<std::string>;

std::vector<int> CharactersOf(const Words& words, const Locale& locale) {
  const std::u32string text = ToCodePoints(Join(words, locale.has_spaces() ? " " : ""));
  return {text.begin(), text.end()};
}

/// For each utterance of the first reference, its scores against all.
std::vector<std::vector<const UtteranceErrors*>> ByUtterance(
    const std::vector<std::vector<UtteranceErrors>>& references) {
  std::map<std::string, std::vector<const UtteranceErrors*>> by_id;
  for (const std::vector<UtteranceErrors>& reference : references) {
    for (const UtteranceErrors& each : reference) by_id[each.id].push_back(&each);
  }
  return MapEach(references.at(0), [&](const UtteranceErrors& each) {
    if (by_id[each.id].size() < references.size())
      throw InputError("the second reference lacks " + Quoted(each.id));
    return by_id[each.id];
  });
}

/// With every edit costing one, unlike sclite's.
template <typename Item>
int FewestEdits(const std::vector<Item>& a, const std::vector<Item>& b) {
  std::vector<int> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const Item& item : a) {
    for (int j = 1, diagonal = row[0]++; j <= Size(b); ++j)
      diagonal = std::exchange(
          row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (item == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

/// Rows whose name is "" are left out.
template <typename NameOf>
std::vector<ScoreSheet::Sum> SumsBy(const std::vector<ScoreSheet::Row>& rows,
                                    const NameOf& name_of) {
  std::map<std::string, ScoreSheet::Sum> sums;
  for (const ScoreSheet::Row& row : rows) {
    const std::string name = name_of(row);
    if (name.empty()) continue;
    ScoreSheet::Sum& sum = sums.try_emplace(name, ScoreSheet::Sum{name}).first->second;
    ++sum.utterances;
    sum.words += row.utterance.counts;
    sum.characters += row.characters;
  }
  return MapEach(sums, [](const auto& each) { return each.second; });
}

}  // namespace

ScoreSheet::ScoreSheet(const std::vector<std::vector<UtteranceErrors>>& references,
                       const Locale& locale) {
  for (const std::vector<const UtteranceErrors*>& all : ByUtterance(references)) {
    const std::vector<ErrorCounts> characters = MapEach(all, [&](const UtteranceErrors* each) {
      return CountErrors(CharactersOf(each->said, locale), CharactersOf(each->words, locale));
    });
    rows.push_back(
        {*all[ArgMin(MapEach(all, [](auto* each) { return each->counts.Percent(); }))],
         characters[ArgMin(MapEach(characters, [](auto& each) { return each.Percent(); }))]});
  }
}

void ScoreSheet::ReadGroups(const std::string& path, Reporter& reporter) {
  std::map<std::string, std::string> groups;
  for (TextReader in(path); in.Next();) {
    const std::string_view line = in.line();
    const std::size_t end = line.find_first_of(" \t,;"),
                      name = line.find_first_not_of(" \t,;", end);
    if (name == line.npos) in.Fail("expected an id or a speaker, and then a group");
    if (!groups.emplace(line.substr(0, end), line.substr(name)).second)
      in.Fail(Quoted(line.substr(0, end)) + " is listed twice");
  }
  Words lacking;
  for (Row& row : rows) {
    auto found = groups.end();
    for (std::string key = row.utterance.id; found == groups.end() && !key.empty();) {
      found = groups.find(key);
      key.resize(key.find_last_of("-_") == key.npos ? 0 : key.find_last_of("-_"));
    }
    if (found == groups.end()) found = groups.find(row.utterance.speaker);
    if (found == groups.end()) {
      lacking.push_back(row.utterance.id);
    } else {
      row.group = found->second;
    }
  }
  if (!lacking.empty())
    reporter.Note(path + " gives no group for " + Counted(lacking.size(), "utterance") + " (" +
                  FirstFew(lacking, 3) + ")");
}

ScoreSheet::Sum ScoreSheet::Total() const {
  return SumsBy(rows, [](const Row&) { return "all"; }).at(0);
}

std::vector<ScoreSheet::Sum> ScoreSheet::ByLength() const {
  std::vector<Sum> sums = SumsBy(rows, [](const Row& row) {
    return row.utterance.said.size() == 1 ? "single words" : "sentences";
  });
  std::reverse(sums.begin(), sums.end());
  return sums;
}

std::vector<ScoreSheet::Sum> ScoreSheet::ByGroup() const {
  return SumsBy(rows, [](const Row& row) { return row.group; });
}

double SapErrorRate(const std::vector<std::vector<UtteranceErrors>>& references, bool of_characters,
                    const Locale& locale) {
  double errors = 0, length = 0;
  for (const std::vector<const UtteranceErrors*>& all : ByUtterance(references)) {
    const std::vector<ErrorCounts> clipped = MapEach(all, [&](const UtteranceErrors* each) {
      const std::vector<int> said = CharactersOf(each->said, locale);
      const int size = of_characters ? Size(said) : Size(each->said);
      const int edits = of_characters ? FewestEdits(said, CharactersOf(each->words, locale))
                                      : FewestEdits(each->said, each->words);
      return ErrorCounts{size - std::min(edits, size), std::min(edits, size), 0,
                         size == 0 ? edits : 0};
    });
    const auto rate = [](const ErrorCounts& each) {
      return each.reference_length() == 0 ? HUGE_VAL : each.Percent();
    };
    const double least = std::min(rate(clipped.front()), rate(clipped.back()));
    const auto ties = static_cast<double>(std::count_if(
        clipped.begin(), clipped.end(), [&](auto& each) { return rate(each) == least; }));
    for (const ErrorCounts& each : clipped) {
      if (rate(each) != least) continue;
      errors += each.errors() / ties;
      length += each.reference_length() / ties;
    }
  }
  return errors == 0 ? 0 : 100 * errors / length;
}

}  // namespace meant
