#include "meant/report/heat_map.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "meant/base/span.h"
#include "meant/confusion/phone_classes.h"

namespace meant {
namespace {

constexpr double kCell = 13;
constexpr double kGridLeft = 100;
constexpr double kGridTop = 88;
constexpr double kTotalsWidth = 40;
constexpr double kLegendStep = 66;

/// One hue, darker at each fifth, so that it reads the same in grey.
constexpr std::array kShades{"#d3e3f3", "#94c1e0", "#4f9bcb", "#1f69ae", "#08306b"};

/// The rows or the columns: the phones of speech by class, then ε.
struct Side {
  struct Class {
    std::string name;
    int first;
    int end;
  };

  explicit Side(const PhoneSet& set) : phones(OrderByClass(set)) {
    for (int i = 0; i < Size(phones); ++i) {
      const std::string name(MannerName(FeaturesOf(set.Name(phones[i])).manner));
      if (classes.empty() || classes.back().name != name) classes.push_back({name, i, i});
      ++classes.back().end;
    }
    phones.push_back(kNoPhone);
  }

  double length() const { return kCell * Size(phones); }
  double Offset(Phone phone) const {
    return kCell *
           static_cast<double>(std::find(phones.begin(), phones.end(), phone) - phones.begin());
  }

  std::vector<Phone> phones;
  std::vector<Class> classes;
};

Html Square(double x, double y, std::vector<Attribute> paint, const Html& content = {}) {
  paint.insert(paint.end(), {{"x", x}, {"y", y}, {"width", kCell}, {"height", kCell}});
  return Element("rect", paint, content);
}

Html Frame(double x, double y) {
  return Square(x, y, {{"fill", "none"}, {"stroke", "#fff"}, {"stroke-width", 4.5}}) +
         Square(x, y, {{"fill", "none"}, {"stroke", "#b33c00"}, {"stroke-width", 2.2}});
}

Html Cells(const ConfusionCounts& counts, const Side& rows, const Side& columns) {
  Html svg;
  for (const Phone intended : rows.phones) {
    const double total = counts.RowTotal(intended);
    for (const Phone heard : columns.phones) {
      const double count = counts.pairs(intended, heard);
      if (count <= 0 || (intended == kNoPhone && heard == kNoPhone)) continue;
      const int shade =
          std::min(static_cast<int>(Size(kShades) * count / total), Size(kShades) - 1);
      svg += Square(kGridLeft + columns.Offset(heard), kGridTop + rows.Offset(intended),
                    {{"fill", kShades[shade]}},
                    Tag("title", Describe({{intended, heard}, count, total, 0}, counts.phones)));
    }
  }
  return svg;
}

Html RowLabels(const ConfusionCounts& counts, const Side& rows, double right) {
  Html svg = SvgUprightText(7, kGridTop + rows.length() / 2, "middle", "INTENDED") +
             SvgText(right + kTotalsWidth - 4, kGridTop - 9, "end", "times");
  for (const Phone phone : rows.phones) {
    const double y = kGridTop + rows.Offset(phone) + kCell / 2;
    if (phone == kNoPhone) {
      svg += SvgText(kGridLeft - 4, y, "end", "added");
      continue;
    }
    svg +=
        SvgText(kGridLeft - 4, y, "end", counts.phones.intended.Name(phone)) +
        SvgText(right + kTotalsWidth - 4, y, "end", fmt::format("{:.0f}", counts.RowTotal(phone)));
  }
  for (const auto& [name, first, end] : rows.classes) {
    svg += SvgText(18, kGridTop + kCell * (first + end) / 2, "start", name) +
           SvgLine(18, kGridTop + kCell * end, right, kGridTop + kCell * end, "grid");
  }
  return svg;
}

Html ColumnLabels(const PhoneSet& heard, const Side& columns, double bottom) {
  Html svg = SvgText(kGridLeft + columns.length() / 2, 6, "middle", "HEARD");
  for (const Phone phone : columns.phones) {
    svg += SvgUprightText(kGridLeft + columns.Offset(phone) + kCell / 2, kGridTop - 4, "start",
                          phone == kNoPhone ? "dropped" : heard.Name(phone));
  }
  for (const auto& [name, first, end] : columns.classes) {
    svg += SvgUprightText(kGridLeft + kCell * (first + end) / 2, kGridTop - 28, "start", name) +
           SvgLine(kGridLeft + kCell * end, 16, kGridLeft + kCell * end, bottom, "grid");
  }
  return svg;
}

Html Legend(double y) {
  const auto label = [&](double x, const std::string& text) {
    return SvgText(x + kCell + 4, y + kCell / 2, "start", text);
  };
  Html svg = SvgText(kGridLeft - 6, y + kCell / 2, "end", "share of row");
  const int step = 100 / Size(kShades);
  double x = kGridLeft;
  for (int i = 0; i < Size(kShades); ++i, x += kLegendStep) {
    svg += Square(x, y, {{"fill", kShades[i]}}) +
           label(x, fmt::format("{}–{}%", step * i, step * (i + 1)));
  }
  return svg + Frame(x + kCell, y) + label(x + kCell, "habit");
}

}  // namespace

Html DrawHeatMap(const ConfusionCounts& counts, const std::vector<Habit>& habits) {
  const Side rows(counts.phones.intended), columns(counts.phones.heard);
  const double right = kGridLeft + columns.length(), bottom = kGridTop + rows.length();
  Html svg = Cells(counts, rows, columns) + RowLabels(counts, rows, right) +
             ColumnLabels(counts.phones.heard, columns, bottom) + Legend(bottom + 12) +
             SvgRect(kGridLeft, kGridTop, columns.length(), rows.length(),
                     {{"fill", "none"}, {"class", "axis"}});
  for (const Habit& habit : habits) {
    svg += Frame(kGridLeft + columns.Offset(habit.confusion.heard),
                 kGridTop + rows.Offset(habit.confusion.intended));
  }
  const double legend_end = kGridLeft + kLegendStep * (Size(kShades) + 1);
  return Svg(std::max(right + kTotalsWidth, legend_end), bottom + 30,
             "Heat map of intended against heard phones", svg);
}

}  // namespace meant
