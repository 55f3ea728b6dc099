#include "meant/report/plot.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <set>

#include "meant/base/span.h"

namespace meant {
namespace {

constexpr double kPlotWidth = 340;
constexpr double kLeft = 46;
constexpr double kRight = kPlotWidth - 8;
constexpr double kTop = 10;
constexpr double kBottom = 215;
/// Keeps markers off the y axis.
constexpr double kInset = 12;
constexpr double kLeastTickGap = 24;
constexpr double kDigitWidth = 7;
constexpr double kLegendTop = kBottom + 54;
constexpr double kLegendRow = 18;
constexpr int kLegendColumns = 3;

struct Style {
  const char* colour;
  const char* dash;
  /// A path from the point.
  const char* marker;
  bool filled;
};

/// Grey, and six of Okabe and Ito's colours.
constexpr std::array<Style, 7> kStyles{{
    {"#555555", "2 3", "m-4-4l8 8m0-8l-8 8", false},
    {"#d55e00", "7 3", "m-4-4h8v8h-8z", false},
    {"#009e73", "7 3 2 3", "m0-5l5 9h-10z", false},
    {"#0072b2", "none", "m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0", true},
    {"#cc79a7", "12 3", "m0-5l4 5l-4 5l-4-5z", true},
    {"#56b4e9", "4 2", "m0 5l5-9h-10z", false},
    {"#e69f00", "12 3 2 3", "m-4-4h8v8h-8z", true},
}};

/// A range that starts and ends on round numbers.
struct Axis {
  explicit Axis(const std::set<double>& values) {
    if (values.empty()) return;
    const double least = *values.begin(), most = *values.rbegin();
    const double rough = (most > least ? most - least : 5) / 6;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
    last = std::ceil(most / step);
    first = std::min(std::floor(least / step), last - 1);
  }

  std::set<double> Ticks() const {
    std::set<double> ticks;
    for (int i = 0; i <= last - first; ++i) ticks.insert((first + i) * step);
    return ticks;
  }

  double step = 1;
  /// In steps.
  double first = 0;
  double last = 1;
};

/// Where `value` falls when the range of `ticks` is stretched from `start` to `end`.
double Place(double value, const std::set<double>& ticks, double start, double end) {
  const double range = *ticks.rbegin() - *ticks.begin();
  return start + (end - start) * (range > 0 ? (value - *ticks.begin()) / range : 0.5);
}

bool IsFinite(const Series::Point& point) { return std::isfinite(point.x + point.y); }

void Collect(const Plot& plot, double Series::Point::*coordinate, std::set<double>& values) {
  for (const Series& series : plot.series) {
    for (const Series::Point& point : series.points) {
      if (IsFinite(point)) values.insert(point.*coordinate);
    }
  }
}

/// A series' line through `line`, and its markers at `marked`, in the picture's coordinates.
Html TraceSeries(const Series& series, const std::vector<Series::Point>& line,
                 const std::vector<Series::Point>& marked) {
  const Style& style = kStyles[series.style % kStyles.size()];
  std::string corners, markers;
  for (const auto [x, y] : line) corners += fmt::format("{:.1f},{:.1f} ", x, y);
  for (const auto [x, y] : marked) markers += fmt::format("M{:.1f} {:.1f}{}", x, y, style.marker);
  return Element(
      "g", {{"stroke", style.colour}, {"stroke-width", 1.6}, {"fill", "none"}},
      Element("polyline", {{"points", corners}, {"stroke-dasharray", style.dash}}) +
          Element("path", {{"d", markers}, {"fill", style.filled ? style.colour : "none"}}));
}

Html LegendEntry(const Plot& plot, int index) {
  const int row = index / kLegendColumns;
  const double x = 8 + (kPlotWidth - 8) / kLegendColumns * (index % kLegendColumns);
  const double y = kLegendTop + kLegendRow * row;
  std::vector<Series::Point> line;
  if (plot.joined) line = {{x, y}, {x + 32, y}};
  return TraceSeries(plot.series[index], line, {{x + 16, y}}) +
         SvgText(x + 37, y, "start", plot.series[index].name);
}

Html Draw(const Plot& plot, const std::set<double>& y_ticks) {
  std::set<double> x_ticks;
  Collect(plot, &Series::Point::x, x_ticks);
  if (!plot.joined) x_ticks = Axis(x_ticks).Ticks();
  const auto across = [&](double x) { return Place(x, x_ticks, kLeft + kInset, kRight - kInset); };
  const auto up = [&](double y) { return Place(y, y_ticks, kBottom, kTop); };

  Html svg = SvgText((kLeft + kRight) / 2, kBottom + 32, "middle", plot.x_label) +
             SvgUprightText(8, (kTop + kBottom) / 2, "middle", plot.y_label);
  for (const double y : y_ticks) {
    svg += SvgLine(kLeft, up(y), kRight, up(y), y == *y_ticks.begin() ? "axis" : "grid") +
           SvgText(kLeft - 5, up(y), "end", fmt::format("{:g}", y));
  }
  double labelled = 0;
  for (const double x : x_ticks) {
    svg += SvgLine(across(x), kBottom, across(x), kBottom + 4, "axis");
    const std::string label = fmt::format("{:g}", x);
    if (across(x) - labelled < std::max(kLeastTickGap, kDigitWidth * (Size(label) + 1))) continue;
    labelled = across(x);
    svg += SvgText(labelled, kBottom + 14, "middle", label);
  }
  for (int index = 0; index < Size(plot.series); ++index) {
    std::vector<Series::Point> points;
    for (const Series::Point& point : plot.series[index].points) {
      if (IsFinite(point)) points.push_back({across(point.x), up(point.y)});
    }
    svg += TraceSeries(plot.series[index], plot.joined ? points : decltype(points)(), points);
  }
  // The caption names a lone series.
  const int entries = plot.series.size() > 1 ? Size(plot.series) : 0;
  for (int index = 0; index < entries; ++index) svg += LegendEntry(plot, index);
  const int legend_rows = (entries + kLegendColumns - 1) / kLegendColumns;
  const std::string description =
      fmt::format("{}: {} against {}", plot.caption, plot.y_label, plot.x_label);
  return Tag("figure",
             Tag("figcaption", plot.caption) +
                 Svg(kPlotWidth, kLegendTop + kLegendRow * legend_rows, description, svg));
}

}  // namespace

Html DrawPlots(const std::vector<Plot>& plots) {
  std::set<double> heights;
  for (const Plot& plot : plots) {
    Collect(plot, &Series::Point::y, heights);
    if (plot.from_zero) heights.insert(0);
  }
  const std::set<double> y_ticks = Axis(heights).Ticks();
  Html figures;
  for (const Plot& plot : plots) figures += Draw(plot, y_ticks);
  return Tag("div", "panels", figures);
}

}  // namespace meant
