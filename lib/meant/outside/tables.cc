#include "meant/outside/tables.h"

#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/corpus/spreadsheet.h"
#include "meant/outside/output_forms.h"

namespace meant {
namespace {

struct OutputColumns {
  explicit OutputColumns(const Spreadsheet& sheet)
      : is_timed(sheet.ColumnNamed("start start_time") && sheet.ColumnNamed("end end_time")),
        // Beside times, an id numbers the pieces.
        id(is_timed ? std::nullopt : sheet.ColumnNamed("id utt_id utterance_id key")),
        file(sheet.ColumnNamed(kFileColumns)),
        // Beside a prediction, a transcript is the truth.
        text(sheet.ColumnNamed(std::string("pred_text prediction hypothesis hyp ") +
                               kTextColumns)) {}

  bool is_timed;
  std::optional<int> id, file, text;
};

std::string TextIn(const Spreadsheet& sheet, const Spreadsheet::Row& row, int column) {
  std::string text(row[column]);
  // A separator that is not quoted splits the last cell, as does whisper.cpp's \" in old versions.
  for (int n = column + 1; column == sheet.columns() - 1 && n < Size(row.cells); ++n)
    text += ' ' + row.cells[n];
  return text;
}

}  // namespace

bool StartsTable(TextReader& in) {
  const OutputColumns columns(Spreadsheet::Read(in));
  return columns.is_timed || (columns.text && (columns.id || columns.file));
}

std::vector<HypothesisList> ReadTableHypotheses(TextReader& in, const std::string& lone_id) {
  const Spreadsheet sheet = Spreadsheet::Read(in);
  const OutputColumns columns(sheet);
  if (!columns.text) throw InputError(in.path(), "no column has the heading \"text\"");
  std::vector<HypothesisList> lists;
  if (!columns.id && !columns.file) lists.push_back({lone_id, in.path(), {{}}});
  for (int n = 1; n < Size(sheet.rows); ++n) {
    const Spreadsheet::Row& row = sheet.rows[n];
    const std::string id = columns.id     ? Join(SplitWords(row[*columns.id]), "_")
                           : columns.file ? IdOfFile(std::string(row[*columns.file]))
                                          : lone_id;
    if (id.empty()) throw InputError(row.origin, "this row names no recording");
    if (lists.empty() || !columns.is_timed || lists.back().id != id)
      lists.push_back({id, row.origin, {{}}});
    std::string& text = lists.back().hypotheses[0].text;
    text += (text.empty() ? "" : " ") + TextIn(sheet, row, *columns.text);
  }
  return lists;
}

}  // namespace meant
