#pragma once

#include <string>
#include <vector>

#include "meant/report/html.h"
#include "meant/score/significance.h"

namespace meant {

/// Plain text in rows as long as the header, for a terminal, a spreadsheet or a page.
struct Table {
  std::string caption;
  std::vector<std::string> header;
  /// So many columns name the row, and stand to the left. The rest are figures.
  int label_columns = 1;
  std::vector<std::vector<std::string>> rows{};

  std::string ToText() const;
  /// With no caption. A cell that a spreadsheet would run as a formula gets a ' in front.
  std::string ToCsv() const;
  Html ToHtml() const;
};

/// To so many decimals, or "-" if it is not finite.
std::string Fixed(double value, int decimals = 1);
/// "1.5 to 2.5", or "-".
std::string FormatInterval(const std::optional<Interval>& interval, int decimals = 1);

}  // namespace meant
