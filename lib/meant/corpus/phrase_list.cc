#include "meant/corpus/phrase_list.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/spreadsheet.h"

namespace meant {
namespace {

constexpr const char* kDigitCharacters = "0123456789";

/// Sentences have commas too, and some people put tabs between words, so it takes more than
/// separators to make a spreadsheet.
bool HasColumns(const Spreadsheet& sheet, bool is_named_so) {
  if (sheet.columns() < 2) return false;
  if (sheet.ColumnNamed(kTextColumns)) return true;
  const bool is_even =
      Every(sheet.rows, [&](auto& row) { return Size(row.cells) == sheet.columns(); });
  for (int column = 0; column < sheet.columns(); ++column) {
    if (sheet.IsNumeric(column) && (is_even || column == 0)) return true;
  }
  if (is_named_so) return is_even || sheet.separator != ',';
  const auto has_one_word_a_cell = [](auto& row) {
    return Join(row.cells, "").find(' ') == std::string::npos;
  };
  return is_even && (sheet.separator == '\t' || sheet.separator == '|') &&
         !Every(sheet.rows, has_one_word_a_cell);
}

std::vector<ListedPhrase> ColumnOfPhrases(const Spreadsheet& sheet, const std::string& path,
                                          Reporter& reporter) {
  const std::optional<int> named = sheet.ColumnNamed(kTextColumns);
  const int chosen = named.value_or(sheet.WordiestColumn());
  bool has_heading = named.has_value(), is_in_doubt = false;
  for (int column = 0; column < sheet.columns() && !named; ++column) {
    has_heading |= sheet.IsNumeric(column) && HasLetter(sheet.rows[0][column]);
    is_in_doubt |= column != chosen && !sheet.IsNumeric(column) &&
                   !Every(sheet.rows, [&](auto& row) { return row[column].empty(); });
  }
  std::vector<ListedPhrase> phrases;
  for (int n = has_heading ? 1 : 0; n < Size(sheet.rows); ++n) {
    const Spreadsheet::Row& row = sheet.rows[n];
    const std::string text = sheet.Text(row, chosen);
    if (!text.empty()) phrases.push_back({text, row.origin});
  }
  if (is_in_doubt && !phrases.empty()) {
    reporter.Note(
        fmt::format("{}: took the phrases from column {}, as in {}; to choose another, put "
                    "\"phrase\" at its top",
                    path, chosen + 1, Quoted(phrases[0].text)));
  }
  return phrases;
}

/// The length of a bullet, or of a mark such as "12.", "(3)" or "b)", that `line` starts with.
std::size_t MarkLength(std::string_view line) {
  for (const std::string_view bullet :
       {"- ", "* ", "+ ", "– ", "— ", "•", "·", "◦", "▪", "‣", "●", "○", "☐"}) {
    if (StartsWith(line, bullet)) return bullet.size();
  }
  const std::size_t start = StartsWith(line, "(") ? 1 : 0;
  const std::size_t end = std::min(line.find_first_not_of(kDigitCharacters, start), line.size());
  if (end == start) return line.size() > 1 && line.substr(start + 1, 2) == ") " ? start + 2 : 0;
  constexpr std::size_t kMostDigits = 3;
  for (const std::string_view mark : {".)", ".", ")", ": ", " - ", " – "}) {
    const std::size_t length = end + mark.size();
    // "3.5" is a number, and "5 - 10" a range.
    const bool goes_on =
        line.find_first_of(kDigitCharacters, length) == length && (mark == "." || mark[0] == ' ');
    if (end - start <= kMostDigits && StartsWith(line.substr(end), mark) && !goes_on) return length;
  }
  return 0;
}

/// Whether a list that counts its lines goes on so: 9 10, #9 #10, 1.9 1.10, 1.9 2.1, a. b., iv. v.
bool IsNextCounter(std::string before, std::string next) {
  if (StartsWith(before, "#") && StartsWith(next, "#")) {
    before.erase(0, 1);
    next.erase(0, 1);
  }
  const auto is_one_more = [](std::string_view first, std::string_view second) {
    return IsDigits(first) && IsDigits(second) &&
           ParseExactly<short>(first).value_or(-2) + 1 == ParseExactly<short>(second);
  };
  if (is_one_more(before, next)) return true;
  const std::size_t dot = before.find_first_of(".)"), next_dot = next.find_first_of(".)");
  if (dot == before.npos || next_dot == next.npos) return false;
  const std::string head = FoldCase(before.substr(0, dot)), tail = before.substr(dot + 1);
  const std::string next_head = FoldCase(next.substr(0, next_dot)),
                    next_tail = next.substr(next_dot + 1);
  if (head == "0") return false;  // A dose.
  if (!tail.empty() || !next_tail.empty()) {
    return head == next_head ? IsDigits(head) && is_one_more(tail, next_tail)
                             : is_one_more(head, next_head) && next_tail == "1";
  }
  constexpr std::string_view kRoman =
      " i ii iii iv v vi vii viii ix x xi xii xiii xiv xv xvi xvii xviii xix xx ";
  return (head.size() == 1 && HasLetter(head) &&
          next_head == std::string(1, static_cast<char>(head[0] + 1))) ||
         kRoman.find(' ' + head + ' ' + next_head + ' ') != kRoman.npos;
}

/// Whether nearly every line starts with a word that counts on from the last.
bool IsCounted(const std::vector<ListedPhrase>& phrases) {
  std::string last;
  int steps = 0;
  for (const ListedPhrase& phrase : phrases) {
    const std::vector<std::string> words = SplitWords(phrase.text);
    const std::string counter = words.size() > 1 ? words[0] : "";
    steps += IsNextCounter(std::exchange(last, counter), counter) ? 1 : 0;
  }
  return steps >= 2 && 4 * (steps + 1) >= 3 * Size(phrases);
}

/// The length of the counter that a line of such a list starts with. A heading has none, and nor
/// has "2 pills" where the other lines have marks.
std::size_t CounterLength(std::string_view line, bool may_be_bare) {
  const std::string_view word = line.substr(0, line.find_first_of(" \t"));
  const bool ends_in_mark = word.find_first_of(".)") + 1 == word.size();
  return ends_in_mark || (may_be_bare && !HasLetter(word)) ? word.size() : 0;
}

void RemoveMarks(std::vector<ListedPhrase>& phrases, const std::string& path, Reporter& reporter) {
  const auto is_unmarked = [](const ListedPhrase& each) { return MarkLength(each.text) == 0; };
  const bool is_counted = IsCounted(phrases);
  const bool is_bare = Every(phrases, is_unmarked);
  if (is_counted && is_bare)
    reporter.Note(path + ": the number that starts each line is taken for no word");
  for (ListedPhrase& phrase : phrases) {
    const std::string_view text = phrase.text;
    const std::string_view rest = Trim(text.substr(
        is_counted && is_unmarked(phrase) ? CounterLength(text, is_bare) : MarkLength(text)));
    if (!rest.empty()) phrase.text = std::string(rest);
  }
}

}  // namespace

std::vector<ListedPhrase> ReadPhraseList(const std::string& path, Reporter& reporter) {
  TextReader in(path);
  const Spreadsheet sheet = Spreadsheet::Read(in);
  const bool is_named_so = IsAmong(ExtensionOf(path), ".csv .tsv");
  std::vector<ListedPhrase> phrases;
  if (HasColumns(sheet, is_named_so) || (is_named_so && sheet.columns() == 1)) {
    phrases = ColumnOfPhrases(sheet, path, reporter);
  } else {
    for (in.Rewind(); in.Next();) phrases.push_back({std::string(in.line()), in.Where()});
  }
  RemoveMarks(phrases, path, reporter);
  for (const ListedPhrase& phrase : phrases) {
    if (phrase.text.find("\uFFFD") != std::string::npos)
      reporter.Note(phrase.origin + ": a character is damaged in " + Quoted(phrase.text) +
                    "; retype it");
  }
  return phrases;
}

}  // namespace meant
