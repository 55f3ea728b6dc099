#include "meant/report/speaker_map.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/base/text.h"
#include "meant/report/html.h"

namespace meant {
namespace {

constexpr double kMapWidth = 640;
constexpr double kMostHeight = 480;
constexpr double kMapMargin = 45;
constexpr double kMarkerRadius = 8;
constexpr double kNameLetterWidth = 7;
constexpr double kNameHeight = 13;
/// Okabe and Ito's, dark enough for a white number. The number tells the cluster without them.
constexpr std::array kColours{"#0072b2", "#d55e00", "#00785a", "#a8508a", "#555555"};

struct NameBox {
  double x;
  double y;
  double width;
  double height;

  double Overlap(const NameBox& other) const {
    return std::max(0.0, (width + other.width) / 2 - std::abs(x - other.x)) *
           std::max(0.0, (height + other.height) / 2 - std::abs(y - other.y));
  }
};

/// The side of the marker on which a name covers least.
NameBox PlaceName(const NameBox& marker, const std::string& name,
                  const std::vector<NameBox>& taken) {
  const double width = kNameLetterWidth * Size(ToCodePoints(name));
  NameBox best{};
  double least = HUGE_VAL;
  for (const auto& [right, down] : {std::pair(0, -1), {0, 1}, {1, 0}, {-1, 0}}) {
    NameBox box{marker.x + right * (kMarkerRadius + 2 + width / 2),
                marker.y + down * (kMarkerRadius + 1 + kNameHeight / 2), width, kNameHeight};
    box.x = std::max(width / 2, std::min(box.x, kMapWidth - width / 2));
    double covered = 0;
    for (const NameBox& other : taken) covered += box.Overlap(other);
    if (covered >= least) continue;
    least = covered;
    best = box;
  }
  return best;
}

Html Marker(const NameBox& at, int cluster) {
  return Element("circle", {{"cx", at.x},
                            {"cy", at.y},
                            {"r", kMarkerRadius},
                            {"fill", kColours[cluster % kColours.size()]},
                            {"stroke", "#fff"}}) +
         Element("g", {{"fill", "#fff"}, {"font-size", 10}, {"font-weight", "bold"}},
                 SvgText(at.x, at.y, "middle", std::to_string(cluster + 1)));
}

}  // namespace

std::string DrawSpeakerMap(const SammonMap& map, const std::vector<std::string>& names,
                           const std::vector<int>& clusters) {
  std::array least{HUGE_VAL, HUGE_VAL}, most{-HUGE_VAL, -HUGE_VAL};
  for (int n = 0; n < Size(names); ++n) {
    for (const int axis : {0, 1}) {
      least[axis] = std::min(least[axis], map.points(n, axis));
      most[axis] = std::max(most[axis], map.points(n, axis));
    }
  }
  const double units_per_pixel =
      std::max({(most[0] - least[0]) / (kMapWidth - 2 * kMapMargin),
                (most[1] - least[1]) / (kMostHeight - 2 * kMapMargin), 1e-9});
  const double height = std::ceil((most[1] - least[1]) / units_per_pixel) + 2 * kMapMargin;

  std::vector<NameBox> taken;
  Html picture = Element("rect", {{"width", kMapWidth}, {"height", height + 20}, {"fill", "#fff"}});
  for (int n = 0; n < Size(names); ++n) {
    taken.push_back(
        {kMapWidth / 2 + (map.points(n, 0) - (least[0] + most[0]) / 2) / units_per_pixel,
         kMapMargin + (most[1] - map.points(n, 1)) / units_per_pixel, 2 * kMarkerRadius,
         2 * kMarkerRadius});
    picture += Marker(taken.back(), clusters[n]);
  }
  for (int n = 0; n < Size(names); ++n) {
    taken.push_back(PlaceName(taken[n], names[n], taken));
    picture += SvgText(taken.back().x, taken.back().y, "middle", names[n]);
  }
  picture += SvgText(
      kMapWidth / 2, height + 5, "middle",
      fmt::format("Numbers are clusters. The axes have no meaning. Stress: {:.3f}", map.stress));
  return SvgFile(fmt::format("0 0 {:g} {:g}", kMapWidth, height + 20), {"font-size", 12},
                 "Sammon map of the speakers", picture);
}

}  // namespace meant
