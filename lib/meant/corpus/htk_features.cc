#include "meant/corpus/htk_features.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr std::size_t kHeaderSize = 12;
/// In units of 100 ns.
constexpr std::int32_t kTypicalPeriod = 100'000;
/// Two letters of UTF-16 text, taken for a period, give more than this.
constexpr std::int32_t kLongestPeriod = 2'000'000;

enum Kind { kWaveform = 0, kIntegerReflection = 5, kUser = 9, kDiscrete = 10, kPlp = 11 };
constexpr int kBasicKindBits = 077;
constexpr int kCompressedBit = 02000;
constexpr int kChecksumBit = 010000;
constexpr int kVqBit = 040000;

constexpr float kLargestCode = 32767;
/// The scale and offset of each column come first, and count as this many frames.
constexpr int kFramesOfScales = 4;

/// Takes numbers off the front of bytes that are known to hold them.
struct Numbers {
  template <typename T>
  T Take() {
    const std::string_view own = bytes.substr(0, sizeof(T));
    bytes.remove_prefix(own.size());
    return big_endian ? BigEndian<T>(own) : LittleEndian<T>(own);
  }

  std::string_view bytes;
  bool big_endian;
};

template <typename T>
void AppendBigEndian(std::string& bytes, T value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
  std::reverse(bytes.end() - sizeof value, bytes.end());
}

struct Header {
  std::int32_t frames;
  std::int32_t period;
  std::int16_t frame_size;
  std::uint16_t kind;
  bool big_endian;
};

std::optional<Header> PeekHeader(ByteStream& in) {
  for (const bool big_endian : {true, false}) {
    Numbers numbers{in.Peek(kHeaderSize), big_endian};
    if (numbers.bytes.size() < kHeaderSize) break;
    const Header header{numbers.Take<std::int32_t>(), numbers.Take<std::int32_t>(),
                        numbers.Take<std::int16_t>(), numbers.Take<std::uint16_t>(), big_endian};
    if (header.frames >= 0 && header.period > 0 && header.period <= kLongestPeriod &&
        header.frame_size > 0 && header.frame_size % 2 == 0 &&
        (header.kind & kBasicKindBits) <= kPlp) {
      return header;
    }
  }
  return std::nullopt;
}

/// A value is stored as scale × value - offset.
struct ColumnScales {
  std::vector<float> scales;
  std::vector<float> offsets;
};

ColumnScales ScalesFor(const Matrix& features) {
  ColumnScales columns;
  for (int col = 0; col < features.cols(); ++col) {
    double least = features.empty() ? 0 : features(0, col);
    double most = least;
    for (int row = 0; row < features.rows(); ++row) {
      least = std::min<double>(least, features(row, col));
      most = std::max<double>(most, features(row, col));
    }
    const double scale = most - least > 1e-20 ? 2 * kLargestCode / (most - least) : 1;
    columns.scales.push_back(static_cast<float>(scale));
    columns.offsets.push_back(static_cast<float>(scale * (most + least) / 2));
  }
  return columns;
}

bool IsFinite(const Matrix& features) {
  return Every(features.values(), [](float x) { return std::isfinite(x); });
}

}  // namespace

bool StartsHtkFeatures(ByteStream& in) { return PeekHeader(in).has_value(); }

Matrix ReadHtkFeatures(ByteStream& in) {
  const auto require = [&](bool condition, const char* fault) {
    if (!condition) throw InputError(in.path(), fault);
  };
  const std::optional<Header> header = PeekHeader(in);
  require(header.has_value(), "is not an HTK feature file");
  const int kind = header->kind & kBasicKindBits;
  require(kind != kWaveform && kind != kDiscrete && (header->kind & kVqBit) == 0,
          "this HTK file holds a waveform or VQ indices, not features");
  const bool compressed = (header->kind & kCompressedBit) != 0;
  const bool integers = compressed || kind == kIntegerReflection;
  const int rows = header->frames - (compressed ? kFramesOfScales : 0);
  const int cols = header->frame_size / (integers ? 2 : 4);
  const std::size_t size = static_cast<std::size_t>(header->frames) * header->frame_size;
  require(rows >= 0 && (integers || header->frame_size % 4 == 0), "the HTK header is damaged");
  require(size <= kLargestFile, "its header is damaged, or it is over the limit of 2 GiB");

  in.Take(kHeaderSize);
  Numbers numbers{in.Take(size), header->big_endian};
  ColumnScales columns{std::vector(cols, kLargestCode), std::vector(cols, 0.0F)};
  if (compressed) {
    for (float& scale : columns.scales) scale = numbers.Take<float>();
    for (float& offset : columns.offsets) offset = numbers.Take<float>();
  }
  Matrix features(rows, cols);
  for (int row = 0; row < rows; ++row) {
    for (int col = 0; col < cols; ++col) {
      features(row, col) =
          integers ? (numbers.Take<std::int16_t>() + columns.offsets[col]) / columns.scales[col]
                   : numbers.Take<float>();
    }
  }
  require(IsFinite(features), "is damaged: a value is infinite or not a number");
  require(in.Peek(3).size() <= ((header->kind & kChecksumBit) != 0 ? 2U : 0U),
          "is longer than its HTK header says");
  return features;
}

std::string FormatHtkFeatures(const Matrix& features, bool compressed) {
  const int frame_size = std::max(features.cols(), 1) * (compressed ? 2 : 4);
  if (frame_size > INT16_MAX) throw InputError("an HTK file cannot hold so many columns");
  if (!IsFinite(features)) throw InputError("an HTK file cannot hold an infinite value");
  if (features.cols() == 0) return FormatHtkFeatures(Matrix(0, 1), compressed);
  std::string bytes;
  AppendBigEndian<std::int32_t>(bytes, features.rows() + (compressed ? kFramesOfScales : 0));
  AppendBigEndian(bytes, kTypicalPeriod);
  AppendBigEndian<std::int16_t>(bytes, frame_size);
  AppendBigEndian<std::uint16_t>(bytes, kUser | (compressed ? kCompressedBit : 0));
  if (!compressed) {
    for (const float value : Span<const float>(features)) AppendBigEndian(bytes, value);
    return bytes;
  }
  const ColumnScales columns = ScalesFor(features);
  for (const float scale : columns.scales) AppendBigEndian(bytes, scale);
  for (const float offset : columns.offsets) AppendBigEndian(bytes, offset);
  for (int row = 0; row < features.rows(); ++row) {
    for (int col = 0; col < features.cols(); ++col) {
      const double code = double{columns.scales[col]} * features(row, col) - columns.offsets[col];
      AppendBigEndian<std::int16_t>(
          bytes, std::lround(std::clamp<double>(code, -kLargestCode, kLargestCode)));
    }
  }
  return bytes;
}

}  // namespace meant
