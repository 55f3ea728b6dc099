// What is refused for its size. Each lies well above anything real; see docs/inputs.md.
#pragma once

#include <cstddef>

#include "meant/base/files.h"

namespace meant {

constexpr std::size_t kLongestLine = std::size_t{16} << 20;
constexpr const char* kLongLineMessage = "the line is longer than the limit of 16 MiB";

constexpr std::size_t kMostPhonesInWord = 1000;

/// In a speaker's list. So many take a few seconds to load.
constexpr int kMostPhrases = 50'000;

constexpr int kLeastSampleRate = 2000;
constexpr int kMostSampleRate = 768000;
/// For audio that is read piece by piece. Live audio has no limit.
constexpr int kLongestRecordingHours = 48;
/// For audio that is held in memory all at once.
constexpr int kLongestWholeRecordingHours = 2;
constexpr std::size_t kMostSamplesInMemory = kLargestFile / sizeof(float);

/// Whether gzip data has grown as only a bomb does. Real text and features grow less than 30 times.
constexpr bool GrowsLikeBomb(std::size_t packed_size, std::size_t unpacked_size) {
  constexpr std::size_t kHarmless = std::size_t{32} << 20;
  constexpr std::size_t kMostGrowth = 200;
  return unpacked_size > kHarmless && unpacked_size / kMostGrowth > packed_size;
}
constexpr const char* kBombMessage =
    "unpacks to more than the limit of 200 times its size; if you trust it, gunzip it first";

}  // namespace meant
