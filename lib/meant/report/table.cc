#include "meant/report/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using Row = std::vector<std::string>;

int Width(const std::string& cell) { return Size(ToCodePoints(cell)); }

std::string CsvCell(const std::string& text, bool is_label) {
  const bool formula = text.find_first_of("=+-@\t\r") == text.find_first_not_of(' ') &&
                       !Trim(text).empty() && (is_label || !ParseDouble(text));
  std::string cell = formula ? "'" : "";
  for (const char byte : text) cell.append(byte == '"' ? 2 : 1, byte);
  // Some spreadsheets split at semicolons or tabs too.
  return cell.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
}

}  // namespace

std::string Table::ToText() const {
  std::vector<int> widths;
  for (int column = 0; column < Size(header); ++column) {
    widths.push_back(Width(header[column]));
    for (const Row& row : rows) widths.back() = std::max(widths.back(), Width(row[column]));
  }
  const auto line = [&](Row cells) {
    for (int column = 0; column < Size(cells); ++column) {
      std::string& cell = cells[column];
      cell.insert(column < label_columns ? cell.size() : 0, widths[column] - Width(cell), ' ');
    }
    return Join(cells, "  ") + '\n';
  };
  std::string text = caption + '\n' + line(header);
  for (const Row& row : rows) text += line(row);
  return text;
}

std::string Table::ToCsv() const {
  const auto line = [&](Row cells) {
    for (int column = 0; column < Size(cells); ++column) {
      cells[column] = CsvCell(cells[column], column < label_columns);
    }
    return Join(cells, ",") + '\n';
  };
  std::string text = line(header);
  for (const Row& row : rows) text += line(row);
  return text;
}

Html Table::ToHtml() const {
  const auto line = [&](const Row& cells, const char* figure_tag) {
    Html html;
    for (int column = 0; column < Size(cells); ++column) {
      html += column < label_columns ? Tag("th", "label", cells[column])
                                     : Tag(figure_tag, cells[column]);
    }
    return Tag("tr", html);
  };
  Html body;
  for (const Row& row : rows) body += line(row, "td");
  // A keyboard can scroll only what takes the focus.
  return Element(
      "div", {{"class", "scroll"}, {"tabindex", "0"}, {"role", "group"}, {"aria-label", caption}},
      Tag("table",
          Tag("caption", caption) + Tag("thead", line(header, "th")) + Tag("tbody", body)));
}

std::string Fixed(double value, int decimals) {
  return std::isfinite(value) ? fmt::format("{:.{}f}", value, decimals) : "-";
}

std::string FormatInterval(const std::optional<Interval>& interval, int decimals) {
  return interval ? Fixed(interval->low, decimals) + " to " + Fixed(interval->high, decimals) : "-";
}

}  // namespace meant
