#include "meant/import/tables.h"

#include "meant/audio/container.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/spreadsheet.h"
#include "meant/import/output_forms.h"

namespace meant {
namespace {

struct OutputColumns {
  bool is_timed = false;
  std::optional<int> id, file, text;
  int first_row = 1;
};

OutputColumns ColumnsOf(const Spreadsheet& sheet) {
  OutputColumns columns;
  // With tabs, such lines are Kaldi's text, whose ids stay as they are.
  if (sheet.columns() > 1 && sheet.separator != '\t' &&
      Every(sheet.rows, [](auto& row) { return HasAudioExtension(row.cells[0]); })) {
    columns.file = columns.first_row = 0;
    columns.text = sheet.separator == ',' ? 1 : sheet.OnlyColumnOfWords(0);
    return columns;
  }
  columns.is_timed = sheet.ColumnNamed("start start_time") && sheet.ColumnNamed("end end_time");
  // Beside times, an id numbers the pieces.
  if (!columns.is_timed) columns.id = sheet.ColumnNamed("id utt_id utterance_id key");
  columns.file = sheet.ColumnNamed(kFileColumns);
  // Beside a prediction, a transcript is the truth.
  columns.text =
      sheet.ColumnNamed(std::string("pred_text prediction hypothesis hyp ") + kTextColumns);
  return columns;
}

/// With no headings, what follows a comma is more text unless it is a number.
std::string TextIn(const Spreadsheet& sheet, const Spreadsheet::Row& row,
                   const OutputColumns& columns) {
  if (columns.first_row > 0 || sheet.separator != ',' || *columns.text == sheet.columns() - 1)
    return sheet.Text(row, *columns.text);
  std::string text(row[*columns.text]);
  for (int n = *columns.text + 1; n < Size(row.cells); ++n) {
    if (HasLetter(row.cells[n])) text += ", " + row.cells[n];
  }
  return text;
}

}  // namespace

bool StartsTable(TextReader& in) {
  const OutputColumns columns = ColumnsOf(Spreadsheet::Read(in));
  return columns.is_timed || (columns.text && (columns.id || columns.file));
}

std::vector<HypothesisList> ReadTableHypotheses(TextReader& in, const std::string& lone_id) {
  const Spreadsheet sheet = Spreadsheet::Read(in);
  const OutputColumns columns = ColumnsOf(sheet);
  if (!columns.text) throw InputError(in.path(), "no column has the heading \"text\"");
  std::vector<HypothesisList> lists;
  if (!columns.id && !columns.file) lists.push_back({lone_id, in.path(), {{}}});
  for (int n = columns.first_row; n < Size(sheet.rows); ++n) {
    const Spreadsheet::Row& row = sheet.rows[n];
    const std::string id = columns.id     ? Join(SplitWords(row[*columns.id]), "_")
                           : columns.file ? IdOfFile(std::string(row[*columns.file]))
                                          : lone_id;
    if (id.empty()) throw InputError(row.origin, "this row names no recording");
    const std::string file(!columns.id && columns.file ? row[*columns.file] : "");
    if (lists.empty() || !columns.is_timed || lists.back().id != id || lists.back().file != file)
      lists.push_back({id, row.origin, {{}}, file});
    std::string& text = lists.back().hypotheses[0].text;
    text += (text.empty() ? "" : " ") + TextIn(sheet, row, columns);
  }
  TellApartByFolders(lists);
  return lists;
}

}  // namespace meant
