#include "meant/nnet/safetensors.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>
#include <limits>
#include <nlohmann/json.hpp>
#include <optional>

#include "meant/base/error.h"
#include "meant/base/json_document.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using Entry = SafetensorsReader::Entry;
using HeaderSize = std::uint64_t;

/// In the order of StoredType.
constexpr std::array<std::string_view, 3> kTypeNames = {"F32", "F16", "BF16"};

std::optional<StoredType> TypeNamed(std::string_view name) {
  const auto* found = std::find(kTypeNames.begin(), kTypeNames.end(), name);
  if (found == kTypeNames.end()) return std::nullopt;
  return static_cast<StoredType>(found - kTypeNames.begin());
}

std::size_t BytesPerValue(StoredType type) { return type == StoredType::kF32 ? 4 : 2; }

/// Nothing in the file need be aligned.
template <typename T>
T Load(const void* bytes) {
  T value;
  std::memcpy(&value, bytes, sizeof value);
  return value;
}

template <typename T>
void Append(T value, std::string& bytes) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof value);
}

float FromBits(std::uint32_t bits) { return Load<float>(&bits); }
std::uint32_t ToBits(float value) { return Load<std::uint32_t>(&value); }

/// Free of branches, so that it vectorises, and of subnormal floats, which may be flushed to zero.
float FromHalf(std::uint32_t half) {
  const std::uint32_t magnitude = half & 0x7FFF;
  const std::uint32_t subnormal =
      ToBits(static_cast<float>(static_cast<int>(magnitude)) * 0x1p-24F);
  const std::uint32_t normal = (magnitude << 13) + ((127 - 15) << 23);
  const std::uint32_t is_subnormal = magnitude < 0x400 ? ~0U : 0;
  const std::uint32_t not_finite = magnitude >= 0x7C00 ? 0x7F800000 : 0;
  return FromBits((half & 0x8000) << 16 | (subnormal & is_subnormal) | (normal & ~is_subnormal) |
                  not_finite);
}

/// Drops the lowest `count` bits, rounding ties to even.
std::uint32_t RoundOff(std::uint32_t bits, int count) {
  return (bits + (1U << (count - 1)) - 1 + (bits >> count & 1)) >> count;
}

std::uint16_t ToHalf(float value) {
  const float size = std::abs(value);
  const std::uint32_t magnitude =
      size < 0x1p-14F ? static_cast<std::uint32_t>(std::lrint(size * 0x1p24F))
                      : std::min(RoundOff(ToBits(size) - ((127 - 15) << 23), 13), 0x7C00U);
  return (ToBits(value) >> 16 & 0x8000) | magnitude;
}

void Widen(StoredType type, const char* bytes, Span<float> out) {
  const auto half = [&](std::size_t i) -> std::uint32_t {
    return Load<std::uint16_t>(bytes + 2 * i);
  };
  if (type == StoredType::kF32) {
    std::memcpy(out.data(), bytes, out.size() * sizeof(float));
  } else if (type == StoredType::kF16) {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = FromHalf(half(i));
  } else {
    for (std::size_t i = 0; i < out.size(); ++i) out[i] = FromBits(half(i) << 16);
  }
}

bool AllFinite(Span<const float> values) {
  int faults = 0;
  for (const float value : values) faults |= std::isfinite(value) ? 0 : 1;
  return faults == 0;
}

/// Nothing if it overflows.
std::optional<std::size_t> CountValues(const Shape& shape) {
  std::size_t count = 1;
  for (const int extent : shape) {
    if (__builtin_mul_overflow(count, extent, &count)) return std::nullopt;
  }
  return count;
}

/// What a file is that has no header of ours.
std::string DescribeForeign(std::string_view bytes) {
  if (bytes.empty()) return "is empty; download it again";
  if (StartsWith(bytes, "version https://git-lfs")) {
    return "is a Git LFS pointer, not the weights; run `git lfs pull` in its folder";
  }
  if (StartsWith(bytes, "PK\3\4") || StartsWith(bytes, "\x80\2")) {
    return "is a PyTorch pickle, not a safetensors file";
  }
  if (StartsWith(bytes, "lmgg") || StartsWith(bytes, "GGUF")) {
    return "is in ggml's format, not a safetensors file";
  }
  if (StartsWith(bytes, "<")) return "is a web page, not a safetensors file; download it again";
  return "is not a safetensors file";
}

Entry ReadEntry(const std::string& name, const JsonValue& value, std::string_view data) {
  Entry entry;
  entry.name = name;
  entry.type = value["dtype"].String();
  for (const JsonValue& extent : value["shape"].Items()) {
    entry.shape.push_back(extent.Int(0, std::numeric_limits<int>::max()));
  }
  const std::vector<JsonValue> offsets = value["data_offsets"].Items();
  if (offsets.size() != 2) value.Fail(Quoted(entry.name) + " must have two offsets");
  const std::int64_t begin = offsets[0].Int64(0, std::numeric_limits<std::int64_t>::max());
  const std::size_t end = offsets[1].Int64(begin, std::numeric_limits<std::int64_t>::max());
  if (end > data.size()) {
    value.Fail("the file is cut short: it ends before " + Quoted(entry.name) + " does");
  }
  entry.bytes = data.substr(begin, end - begin);

  const std::optional<std::size_t> size = CountValues(entry.shape);
  const std::optional<StoredType> type = TypeNamed(entry.type);
  if (!size || (type && (*size > data.size() || *size * BytesPerValue(*type) != end - begin))) {
    value.Fail("the file is damaged: " + Quoted(entry.name) + " has the shape " +
               ShapeText(entry.shape) + ", but " + Counted(end - begin, "byte"));
  }
  entry.size = *size;
  return entry;
}

/// Since no byte serves twice, reading all the tensors takes memory in proportion to the file.
bool TilesExactly(const std::map<std::string, Entry>& entries, std::string_view data) {
  std::vector<std::pair<const char*, std::size_t>> parts;
  parts.reserve(entries.size());
  for (const auto& [name, entry] : entries) {
    parts.emplace_back(entry.bytes.data(), entry.bytes.size());
  }
  std::sort(parts.begin(), parts.end());
  const char* next = data.data();
  for (const auto& [start, size] : parts) {
    if (start != next) return false;
    next += size;
  }
  return next == data.data() + data.size();
}

}  // namespace

std::string ShapeText(const Shape& shape) {
  std::vector<std::string> extents;
  for (const int extent : shape) extents.push_back(std::to_string(extent));
  return "[" + Join(extents, ", ") + "]";
}

SafetensorsReader::SafetensorsReader(const std::string& path)
    : path_(path), file_(std::make_unique<MappedFile>(path, MappedFile::Loading::kOnDemand)) {
  ReadHeader(file_->bytes());
}

SafetensorsReader::SafetensorsReader(std::string_view bytes, std::string name)
    : path_(std::move(name)) {
  ReadHeader(bytes);
}

void SafetensorsReader::ReadHeader(std::string_view bytes) {
  if (bytes.size() <= sizeof(HeaderSize) || bytes[sizeof(HeaderSize)] != '{' ||
      Load<HeaderSize>(bytes.data()) > JsonDocument::kLargest) {
    throw InputError(path_, DescribeForeign(bytes));
  }
  const auto header_size = Load<HeaderSize>(bytes.data());
  bytes.remove_prefix(sizeof header_size);
  if (header_size > bytes.size()) throw InputError(path_, "the file is cut short in its header");
  const JsonDocument header(std::string(bytes.substr(0, header_size)), path_);
  const std::string_view data = bytes.substr(header_size);
  for (const auto& [key, value] : header.root().Members()) {
    if (key != "__metadata__") entries_.emplace(key, ReadEntry(key, value, data));
  }
  if (!TilesExactly(entries_, data)) {
    throw InputError(path_, "the file is damaged: its tensors overlap, or leave bytes unused");
  }
}

void SafetensorsReader::RequireFloats(const Entry& entry) const {
  if (TypeNamed(entry.type)) return;
  throw InputError(path_, Quoted(entry.name) + " is of the type " + Quoted(entry.type) +
                              ", but only F32, F16 and BF16 can be read");
}

void SafetensorsReader::Read(const Entry& entry, std::size_t first, Span<float> out) const {
  RequireFloats(entry);
  if (first > entry.size || out.size() > entry.size - first) {
    throw Error("cannot read past the end of " + Quoted(entry.name));
  }
  const StoredType type = *TypeNamed(entry.type);
  const std::size_t width = BytesPerValue(type);
  // A block is checked while it is in the processor's cache.
  constexpr std::size_t kBlock = 1 << 16;
  for (std::size_t done = 0; done < out.size(); done += kBlock) {
    const Span<float> block(out.data() + done, std::min(kBlock, out.size() - done));
    Widen(type, entry.bytes.data() + (first + done) * width, block);
    if (!AllFinite(block)) {
      throw InputError(path_, Quoted(entry.name) + " holds a value that is not a finite number");
    }
  }
  if (file_) file_->Release(entry.bytes.substr(first * width, out.size() * width));
}

void SafetensorsWriter::Add(const std::string& name, const Shape& shape, Span<const float> values,
                            StoredType type) {
  if (CountValues(shape) != values.size()) {
    throw Error(Quoted(name) + " does not have the shape " + ShapeText(shape));
  }
  const std::size_t begin = data_.size();
  for (const float value : values) {
    if (type == StoredType::kF32) Append(value, data_);
    if (type == StoredType::kF16) Append(ToHalf(value), data_);
    if (type == StoredType::kBf16) Append<std::uint16_t>(RoundOff(ToBits(value), 16), data_);
  }
  entries_.push_back({name, type, shape, begin, data_.size()});
}

std::string SafetensorsWriter::Bytes() const {
  // transformers wants to be told the format, and other readers want the values aligned.
  nlohmann::ordered_json tensors{{"__metadata__", {{"format", "pt"}}}};
  for (const auto& [name, type, shape, begin, end] : entries_) {
    tensors[name] = {{"dtype", kTypeNames[static_cast<int>(type)]},
                     {"shape", shape},
                     {"data_offsets", {begin, end}}};
  }
  std::string header = tensors.dump();
  header.append(-header.size() % sizeof(HeaderSize), ' ');
  std::string bytes;
  Append<HeaderSize>(header.size(), bytes);
  return bytes + header + data_;
}

}  // namespace meant
