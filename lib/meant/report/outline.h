// A page from a recipe's own tables and pictures. The outline's form is in docs/report.md.
#pragma once

#include <string>

#include "meant/report/table.h"

namespace meant {

/// A header and rows, parted by commas, or by semicolons or tabs if the header has no comma. The
/// first column, and all up to the last that holds words, name the row. Throws InputError.
Table ReadCsv(const std::string& path);

struct OutlinedReport {
  std::string page;
  /// Its tables, for a terminal.
  std::string text;
};

/// Throws InputError, naming the line of the outline or of a table.
OutlinedReport ReadOutline(const std::string& path);

}  // namespace meant
