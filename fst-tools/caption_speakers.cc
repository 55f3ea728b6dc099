// The two commands that compare speakers by the codebooks of their caption models.
#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <iostream>

#include "command.h"
#include "meant/base/files.h"
#include "meant/report/speaker_map.h"

namespace meant::cli {
namespace {

int Cluster(Flags& flags, Reporter& /*reporter*/) {
  int count = 4;
  std::string picture;
  const auto paths = flags.Optional("clusters", "N", &count, "how many to make")
                         .Optional("map", "SVG", &picture, "also draw the Sammon map")
                         .Parse(2, Flags::kAnyNumber);
  if (count < 1 || count > Size(paths))
    throw UsageError("--clusters takes a number from 1 to the number of models");
  if (!picture.empty()) CheckWritable(picture);

  const SammonMap map = MapBySammon(CodebookDistances(LoadComparable(paths)));
  const std::vector<int> clusters = ClusterPoints(map.points, count);
  std::vector<std::string> names;
  for (int n = 0; n < Size(paths); ++n) {
    names.push_back(std::filesystem::path(paths[n]).stem());
    std::cout << fmt::format("{} {:.3f} {:.3f} {}\n", clusters[n] + 1, map.points(n, 0),
                             map.points(n, 1), paths[n]);
  }
  if (!picture.empty()) WriteFileAtomically(picture, DrawSpeakerMap(map, names, clusters));
  return 0;
}

int Nearest(Flags& flags, Reporter& /*reporter*/) {
  const std::vector<std::string> paths = flags.Parse(2, Flags::kAnyNumber);
  const std::vector<CaptionModel> models = LoadComparable(paths);
  std::vector<std::pair<double, std::string>> ranked;
  for (int n = 1; n < Size(paths); ++n)
    ranked.emplace_back(CodebookDistance(models[0], models[n]), paths[n]);
  std::sort(ranked.begin(), ranked.end());
  for (const auto& [distance, path] : ranked)
    std::cout << fmt::format("{:.3f} {}\n", distance, path);
  return 0;
}

const Registration kCluster({"caption cluster", Command::Group::kStep,
                             "Group speakers by the codebooks of their caption models",
                             "[--clusters N] [--map SVG] MODEL MODEL...",
                             "meant caption cluster --map speakers.svg speakers/*.captions",
                             Cluster});

const Registration kNearest({"caption nearest", Command::Group::kStep,
                             "Rank caption models by their distance from the first",
                             "MODEL OTHER...",
                             "meant caption nearest new.captions clusters/*.captions", Nearest});

}  // namespace
}  // namespace meant::cli
