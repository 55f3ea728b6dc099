// Line and scatter plots in SVG.
#pragma once

#include <string>
#include <vector>

#include "meant/report/html.h"

namespace meant {

struct Series {
  struct Point {
    double x;
    double y;
  };

  std::string name;
  /// Picks a marker, a dash and a colour together, so that colour is never the only cue.
  int style = 0;
  /// Those that are not finite are left out.
  std::vector<Point> points{};
};

struct Plot {
  std::string caption;
  std::string x_label;
  std::string y_label;
  std::vector<Series> series{};
  /// Joined points are settings of x, and the ticks stand at them. Otherwise it is a scatter plot.
  bool joined = true;
  /// The y axis reaches down to 0.
  bool from_zero = false;
};

/// Side by side as far as there is room, on one y scale.
Html DrawPlots(const std::vector<Plot>& plots);

}  // namespace meant
