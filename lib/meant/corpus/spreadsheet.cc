#include "meant/corpus/spreadsheet.h"

#include <algorithm>
#include <set>

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr std::string_view kSeparators = "\t|;,";

bool OccursInProse(char separator) { return separator == ',' || separator == ';'; }

/// The cell in quotes that `text` starts with, which is passed. Nothing unless the quote is closed
/// where a cell may end: LJSpeech and Common Voice leave quotes in their text as they are.
std::optional<std::string> TakeQuotedCell(std::string_view& text, char separator) {
  std::string cell;
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] != '"') {
      cell += text[at];
    } else if (StartsWith(text.substr(at), "\"\"")) {
      cell += text[++at];
    } else {
      const std::size_t end = std::min(text.find_first_not_of(' ', at + 1), text.size());
      if (end < text.size() && text[end] != separator) return std::nullopt;
      text.remove_prefix(end);
      return cell;
    }
  }
  return std::nullopt;
}

/// `is_open` tells whether a quote was left open.
std::vector<std::string> SplitCells(std::string_view text, char separator, bool& is_open) {
  std::vector<std::string> cells;
  for (is_open = false;; text.remove_prefix(1)) {
    text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
    const bool has_quote = StartsWith(text, "\"");
    std::optional<std::string> cell = has_quote ? TakeQuotedCell(text, separator) : std::nullopt;
    if (!cell) {
      is_open |= has_quote;
      cell = text.substr(0, text.find(separator));
      text.remove_prefix(cell->size());
    }
    cells.emplace_back(Trim(*cell));
    if (text.empty()) return cells;
  }
}

/// A cell may hold line breaks, but only where quotes are known to mean something.
std::vector<Spreadsheet::Row> SplitRows(const std::vector<Spreadsheet::Row>& lines, char separator,
                                        int most) {
  const int most_lines = OccursInProse(separator) ? 10 : 1;
  std::vector<Spreadsheet::Row> rows;
  for (int first = 0; first < Size(lines) && Size(rows) < most; ++first) {
    bool is_open = false;
    std::string text = lines[first].cells[0];
    rows.push_back({SplitCells(text, separator, is_open), lines[first].origin, text});
    for (int last = first + 1; is_open && last < std::min(first + most_lines, Size(lines));
         ++last) {
      auto cells = SplitCells(text += ' ' + lines[last].cells[0], separator, is_open);
      if (is_open) continue;
      rows.back().cells = std::move(cells);
      rows.back().typed = text;
      first = last;
    }
  }
  return rows;
}

char GuessSeparator(const std::vector<Spreadsheet::Row>& lines) {
  constexpr int kEnoughRows = 200;
  for (const char separator : kSeparators) {
    const std::vector<Spreadsheet::Row> rows = SplitRows(lines, separator, kEnoughRows);
    const auto full = std::count_if(rows.begin(), rows.end(), [&](const auto& row) {
      return row.cells.size() >= rows[0].cells.size();
    });
    if (!rows.empty() && rows[0].cells.size() > 1 && 4 * full >= 3 * Size(rows)) return separator;
  }
  return '\0';
}

/// Drops what stands alone on the lines above a heading: a title, or the notes of an export.
void DropTitle(std::vector<Spreadsheet::Row>& lines) {
  constexpr int kMostLines = 6;
  const auto has_several_cells = [](const Spreadsheet::Row& row) {
    return Size(row.cells) - std::count(row.cells.begin(), row.cells.end(), "") > 1;
  };
  for (const char separator : kSeparators) {
    const std::vector<Spreadsheet::Row> rows = SplitRows(lines, separator, kMostLines);
    const auto heading = std::find_if(rows.begin(), rows.end(), has_several_cells);
    if (heading == rows.end() || !Spreadsheet{{*heading}}.ColumnNamed(kTextColumns)) continue;
    std::vector<Spreadsheet::Row> table(lines.begin() + (heading - rows.begin()), lines.end());
    if (GuessSeparator(table) != separator) continue;
    lines = std::move(table);
    return;
  }
}

}  // namespace

std::string_view Spreadsheet::Row::operator[](int column) const {
  return column < Size(cells) ? std::string_view(cells[column]) : "";
}

Spreadsheet Spreadsheet::Read(TextReader& in) {
  Spreadsheet sheet;
  std::vector<Row> lines;
  for (in.Rewind(); in.Next();) {
    const std::string_view line = in.untrimmed_line();
    if (lines.empty() && line.size() == 5 && StartsWith(line, "sep=")) {
      sheet.separator = line.back();  // Excel's hint
    } else {
      lines.push_back({{std::string(line)}, in.Where()});
    }
  }
  DropTitle(lines);
  if (sheet.separator == '\0') sheet.separator = GuessSeparator(lines);
  for (Row& row : SplitRows(lines, sheet.separator, Size(lines))) {
    if (!Join(row.cells, "").empty()) sheet.rows.push_back(std::move(row));
  }
  return sheet;
}

int Spreadsheet::columns() const { return rows.empty() ? 0 : Size(rows[0].cells); }

std::optional<int> Spreadsheet::ColumnNamed(std::string_view names) const {
  for (const std::string& name : SplitWords(names)) {
    for (int column = 0; column < columns(); ++column) {
      if (ReplaceAll(FoldCase(rows[0][column]), " ", "_") == name) return column;
    }
  }
  return std::nullopt;
}

std::string Spreadsheet::Text(const Row& row, int column) const {
  std::string text(row[column]);
  if (column != columns() - 1) return text;
  for (int next = column + 1; next < Size(row.cells); ++next) {
    if (row[next].empty()) continue;
    if (OccursInProse(separator)) text += separator;
    const std::string unspaced = row.cells[next - 1] + separator + row.cells[next];  // "1,000"
    if (!OccursInProse(separator) || row.typed.find(unspaced) == std::string::npos) text += ' ';
    text += row[next];
  }
  return text;
}

bool Spreadsheet::IsNumeric(int column) const {
  const auto has_digit = [&](const Row& row) {
    return row[column].find_first_of("0123456789") != std::string::npos;
  };
  return Size(rows) > 1 && std::any_of(rows.begin() + 1, rows.end(), has_digit) &&
         std::none_of(rows.begin() + 1, rows.end(),
                      [&](const Row& row) { return HasLetter(row[column]); });
}

int Spreadsheet::OnlyColumnOfWords(int except) const {
  // An id or a file's name is no word, and nor is a heading alone.
  const auto is_no_word = [](const std::string& word) {
    return !HasLetter(word) || word.find_first_of("0123456789_") != word.npos;
  };
  std::set<int> found;
  for (int n = Size(rows) > 1 ? 1 : 0; n < Size(rows); ++n) {
    for (int column = 0; column < std::min(columns(), Size(rows[n].cells)); ++column) {
      if (column != except && !Every(SplitWords(rows[n][column]), is_no_word)) found.insert(column);
    }
  }
  if (found.size() > 1) {
    throw InputError(rows[0].origin,
                     "several columns hold words; add a first line of headings, with \"text\" over "
                     "the one to read");
  }
  return found.empty() ? columns() - 1 - (except == columns() - 1 ? 1 : 0) : *found.begin();
}

}  // namespace meant
