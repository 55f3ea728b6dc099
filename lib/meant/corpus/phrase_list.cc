#include "meant/corpus/phrase_list.h"

#include <algorithm>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/spreadsheet.h"

namespace meant {
namespace {

/// Sentences have commas too, and a list of them may be saved as .csv with no quotes.
bool HasColumns(const Spreadsheet& sheet) {
  return sheet.separator != ',' || sheet.ColumnNamed(kTextColumns) || sheet.IsNumeric(0) ||
         Every(sheet.rows, [&](auto& row) { return Size(row.cells) == sheet.columns(); });
}

std::vector<ListedPhrase> ColumnOfPhrases(const Spreadsheet& sheet) {
  const std::optional<int> named = sheet.ColumnNamed(kTextColumns);
  const int chosen = named ? *named : sheet.OnlyColumnOfWords();
  bool has_heading = named.has_value();
  for (int column = 0; column < sheet.columns() && !named; ++column)
    has_heading |= sheet.IsNumeric(column) && HasLetter(sheet.rows[0][column]);
  std::vector<ListedPhrase> phrases;
  for (int n = has_heading ? 1 : 0; n < Size(sheet.rows); ++n) {
    const Spreadsheet::Row& row = sheet.rows[n];
    const std::string text = sheet.Text(row, chosen);
    if (!text.empty()) phrases.push_back({text, row.origin});
  }
  return phrases;
}

/// The length of a bullet, or of a mark such as "12.", "3)" or "(3)", that `line` starts with.
std::size_t MarkLength(std::string_view line) {
  for (const std::string_view bullet :
       {"- ", "* ", "+ ", "– ", "— ", "•", "·", "◦", "▪", "‣", "●", "○", "☐"}) {
    if (StartsWith(line, bullet)) return bullet.size();
  }
  constexpr std::size_t kMostDigits = 3;
  const std::size_t start = StartsWith(line, "(") ? 1 : 0;
  const std::size_t end = std::min(line.find_first_not_of("0123456789", start), line.size());
  if (end == start || end - start > kMostDigits) return 0;
  const std::string_view rest = line.substr(end);
  if (StartsWith(rest, ".)")) return end + 2;
  const bool is_decimal = StartsWith(rest, ".") && IsDigits(rest.substr(1, 1));
  return StartsWith(rest, ")") || (StartsWith(rest, ".") && !is_decimal) ? end + 1 : 0;
}

std::vector<ListedPhrase> ReadMarkedPhrases(const std::string& path) {
  TextReader in(path);
  if (IsAmong(ExtensionOf(path), ".csv .tsv")) {
    const Spreadsheet sheet = Spreadsheet::Read(in);
    if (HasColumns(sheet)) return ColumnOfPhrases(sheet);
    in.Rewind();
  }
  std::vector<ListedPhrase> phrases;
  while (in.Next()) phrases.push_back({std::string(in.line()), in.Where()});
  return phrases;
}

}  // namespace

std::vector<ListedPhrase> ReadPhraseList(const std::string& path, Reporter& reporter) {
  std::vector<ListedPhrase> phrases = ReadMarkedPhrases(path);
  for (ListedPhrase& phrase : phrases) {
    const std::string_view text = phrase.text, rest = Trim(text.substr(MarkLength(text)));
    if (!rest.empty()) phrase.text = std::string(rest);
    if (phrase.text.find("\uFFFD") != std::string::npos)
      reporter.Note(phrase.origin + ": a character is damaged in " + Quoted(phrase.text) +
                    "; retype it");
  }
  return phrases;
}

}  // namespace meant
