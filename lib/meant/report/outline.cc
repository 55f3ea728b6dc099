#include "meant/report/outline.h"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/report/bars.h"
#include "meant/report/plot.h"

namespace meant {
namespace {

std::vector<std::string> SplitCells(const TextReader& in, char separator) {
  const std::string_view line = in.line();
  std::vector<std::string> cells(1);
  bool quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (quoted && line.substr(i, 2) == "\"\"") {
      cells.back() += line[i++];
    } else if (line[i] == '"' && (quoted || Trim(cells.back()).empty())) {
      quoted = !quoted;
    } else if (line[i] == separator && !quoted) {
      cells.emplace_back();
    } else {
      cells.back() += line[i];
    }
  }
  if (quoted) in.Fail("a quotation mark is not closed");
  for (std::string& cell : cells) cell = std::string(Trim(cell));
  return cells;
}

/// Such as "3.5", "-", "12%" or "1.5 to 2.5".
bool LooksLikeFigure(const std::string& cell) {
  const std::size_t first = cell.find_first_not_of("+-.<>");
  return first == std::string::npos || IsDigits(cell.substr(first, 1));
}

/// In an <img>, a picture can run no script and load nothing.
Html Picture(const std::string& path, const std::string& caption) {
  const std::string svg = ReadFile(path);
  if (svg.find("http://www.w3.org/2000/svg") == std::string::npos) {
    throw InputError(path, "is not an SVG picture with its xmlns");
  }
  std::string address = "data:image/svg+xml,";
  for (const unsigned char byte : svg) {
    const bool plain = byte >= ' ' && byte < 0x7F && byte != '%' && byte != '#';
    address += plain ? std::string(1, static_cast<char>(byte)) : fmt::format("%{:02X}", byte);
  }
  return Tag("figure", Tag("figcaption", caption) +
                           Element("img", {{"src", address},
                                           {"alt", caption},
                                           {"style", "width:100%;max-width:40rem"}}));
}

/// The first column is x, and each other a series.
Plot PlotOf(const Table& table, const std::string& y_label, bool joined, const TextReader& in) {
  Plot plot{table.caption, table.header[0], y_label, {}, joined};
  for (int column = 1; column < Size(table.header); ++column) {
    Series series{table.header[column], column};
    for (const auto& row : table.rows) {
      const std::optional<double> x = ParseDouble(row[0]), y = ParseDouble(row[column]);
      if (!x) in.Fail("the first column of a plot must hold numbers, not " + Quoted(row[0]));
      if (y) series.points.push_back({*x, *y});
    }
    plot.series.push_back(std::move(series));
  }
  return plot;
}

class OutlineReader {
 public:
  explicit OutlineReader(const std::string& path) : in_(path) {}

  OutlinedReport Read() {
    while (in_.Next()) {
      const std::string key(in_.fields()[0]);
      if (StartsWith(key, "#")) continue;
      if (key != "lines" && key != "points") DrawWaitingPlots();
      if (key != "bars") DrawWaitingBars();
      Add(key);
    }
    DrawWaitingPlots();
    DrawWaitingBars();
    if (title_.empty()) throw InputError(in_.path(), "has no line that starts with \"title\"");
    return {Page(title_, body_), text_};
  }

 private:
  void Add(const std::string& key) {
    const std::string rest(in_.From(1));
    if (key == "title") {
      title_ = rest;
    } else if (key == "heading") {
      body_ += Tag("h2", rest);
    } else if (key == "text") {
      body_ += Tag("p", rest);
    } else if (key == "note" || key == "credit") {
      body_ += Tag("p", key == "note" ? "note" : "aside", rest);
    } else if (key == "y-axis") {
      y_label_ = rest;
    } else if (key == "table") {
      const Table table = NamedTable();
      body_ += table.ToHtml();
      text_ += (text_.empty() ? "" : "\n") + table.ToText();
    } else if (key == "lines" || key == "points") {
      plots_.push_back(PlotOf(NamedTable(), y_label_, key == "lines", in_));
    } else if (key == "bars") {
      bars_ += DrawBars(NamedTable());
    } else if (key == "picture") {
      body_ += Picture(NamedFile(), std::string(in_.From(2)));
    } else {
      in_.Fail(Quoted(key) +
               " is not title, heading, text, note, credit, table, y-axis, lines, points, bars or "
               "picture");
    }
  }

  std::string NamedFile() const {
    if (in_.fields().size() < 3) in_.Fail("expected a file and a caption");
    return std::filesystem::path(in_.path()).parent_path() / in_.fields()[1];
  }

  Table NamedTable() const {
    Table table = ReadCsv(NamedFile());
    table.caption = in_.From(2);
    return table;
  }

  void DrawWaitingPlots() {
    if (!plots_.empty()) body_ += DrawPlots(std::exchange(plots_, {}));
  }

  void DrawWaitingBars() {
    if (!bars_.markup().empty()) body_ += Tag("div", "panels", std::exchange(bars_, {}));
  }

  TextReader in_;
  std::string title_, y_label_, text_;
  Html body_;
  /// Neighbours of one kind wait here, to stand side by side.
  std::vector<Plot> plots_;
  Html bars_;
};

}  // namespace

Table ReadCsv(const std::string& path) {
  TextReader in(path);
  if (!in.Next()) throw InputError(path, "is empty; expected a header and rows");
  const auto has = [&](char byte) { return in.line().find(byte) != std::string_view::npos; };
  const char separator = has(',') ? ',' : has(';') ? ';' : '\t';
  Table table{"", SplitCells(in, separator)};
  while (in.Next()) {
    const auto& row = table.rows.emplace_back(SplitCells(in, separator));
    if (row.size() != table.header.size()) {
      in.Fail(fmt::format("has {}, and the header has {}", Counted(row.size(), "cell"),
                          table.header.size()));
    }
    for (int column = table.label_columns; column < Size(row); ++column) {
      if (!LooksLikeFigure(row[column])) table.label_columns = column + 1;
    }
  }
  return table;
}

OutlinedReport ReadOutline(const std::string& path) { return OutlineReader(path).Read(); }

}  // namespace meant
