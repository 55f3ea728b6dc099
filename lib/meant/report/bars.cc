#include "meant/report/bars.h"

#include <algorithm>
#include <cmath>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr double kBarsWidth = 340;
constexpr double kRow = 16;
constexpr double kBarHeight = 11;
constexpr double kGroupGap = 8;
constexpr double kLabelLetterWidth = 7;
constexpr double kRoomForFigure = 44;

double Length(const std::string& cell) {
  const double value = ParseDouble(cell).value_or(0);
  return std::isfinite(value) ? std::max(value, 0.0) : 0;
}

}  // namespace

Html DrawBars(const Table& table) {
  // With one figure a row, the row's name stands beside its bar and not above it.
  const bool grouped = Size(table.header) > table.label_columns + 1;
  const auto row_name = [&](const std::vector<std::string>& row) {
    return Join({row.begin(), row.begin() + table.label_columns}, ", ");
  };
  const auto bar_name = [&](const std::vector<std::string>& row, int column) {
    return grouped ? table.header[column] : row_name(row);
  };
  double longest = 0, left = 0;
  for (const auto& row : table.rows) {
    for (int column = table.label_columns; column < Size(row); ++column) {
      longest = std::max(longest, Length(row[column]));
      left = std::max(left, kLabelLetterWidth * (2 + Size(ToCodePoints(bar_name(row, column)))));
    }
  }
  left = std::min(left, kBarsWidth / 2);
  const double scale = longest > 0 ? (kBarsWidth - left - kRoomForFigure) / longest : 0;

  Html svg;
  double y = 0;
  for (const auto& row : table.rows) {
    if (grouped) {
      y += kGroupGap + kRow;
      svg += Element("g", {{"font-weight", 600}}, SvgText(0, y, "start", row_name(row)));
    }
    for (int column = table.label_columns; column < Size(row); ++column) {
      y += kRow;
      const double length = scale * Length(row[column]);
      svg += SvgText(left - 5, y, "end", bar_name(row, column)) +
             SvgRect(left, y - kBarHeight / 2, length, kBarHeight, {{"fill", "#0072b2"}}) +
             SvgText(left + length + 4, y, "start", row[column]);
    }
  }
  return Tag("figure",
             Tag("figcaption", table.caption) + Svg(kBarsWidth, y + kRow, table.ToText(), svg));
}

}  // namespace meant
