#include "meant/pretrained/weight_cache.h"

#include <libdeflate.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <filesystem>

#include "meant/base/aligned.h"
#include "meant/base/digest.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/mapped_file.h"
#include "meant/nnet/quantised.h"

namespace meant::whisper {
namespace {

/// It is small, and sees the spectrum's large mean, so it always keeps its floats.
constexpr const char* kFirstConvolution = "encoder.conv1.weight";

struct Header {
  std::array<char, 8> magic{'\x89', 'm', 'e', 'a', 'n', 't', 'q', '\n'};
  /// To be raised with any change to the layout or the rounding in nnet/quantised.cc.
  std::uint32_t version = 1;
  std::uint32_t checksum = 0;
  std::array<char, 48> source{};
};
static_assert(sizeof(Header) == 64, "the matrices must start on a cache line");

struct Entry {
  std::string name;
  int outputs;
  int inputs;
  std::size_t offset;
};

/// Every matrix but the first convolution's, and where it lies in the file.
struct Layout {
  explicit Layout(const Checkpoint& checkpoint) {
    const WhisperSizes& sizes = checkpoint.sizes();
    std::map<std::string, Shape> shapes{{"encoder.conv2.weight", {sizes.width, 3 * sizes.width}},
                                        {kTokenEmbeddings, {sizes.vocabulary, sizes.width}}};
    if (!checkpoint.tied()) shapes[kOutputWeights] = shapes[kTokenEmbeddings];
    for (const auto& [layer, shape] : LinearLayers(sizes)) shapes[layer + ".weight"] = shape;
    Digest digest;
    digest.Add(checkpoint.fingerprint());
    for (const auto& [name, shape] : shapes) {
      entries.push_back({name, shape[0], shape[1], size});
      size += nnet::QuantisedBytes(shape[0], shape[1]);
      digest.Add(name + ShapeText(shape));
    }
    source = digest.Finish();
  }

  Header HeaderFor(const char* file) const {
    Header header;
    header.checksum = libdeflate_crc32(0, file + sizeof header, size - sizeof header);
    source.copy(header.source.data(), header.source.size());
    return header;
  }

  std::vector<Entry> entries;
  std::size_t size = sizeof(Header);
  std::string source;
};

/// Some rows of a matrix. A convolution is stored by channel and then tap, and comes out by tap.
Matrix ReadRows(const Checkpoint& checkpoint, const std::string& name, int first, int count) {
  const Shape& shape = checkpoint.ShapeOf(name);
  const int channels = shape[1], taps = shape.size() > 2 ? shape[2] : 1;
  Matrix stored(count, channels * taps);
  checkpoint.ReadRows(name, first, stored);
  if (taps == 1) return stored;
  Matrix by_tap(count, stored.cols());
  for (int row = 0; row < count; ++row) {
    for (int i = 0; i < stored.cols(); ++i)
      by_tap(row, i % taps * channels + i / taps) = stored(row, i);
  }
  return by_tap;
}

std::shared_ptr<const nnet::Weights> ReadFloats(const Checkpoint& checkpoint,
                                                const std::string& name) {
  return nnet::FloatWeights(ReadRows(checkpoint, name, 0, checkpoint.ShapeOf(name)[0]));
}

std::string CachePath(const Checkpoint& checkpoint, const std::string& folder) {
  std::error_code unresolved;
  const auto model = std::filesystem::canonical(checkpoint.folder(), unresolved);
  return folder + "/whisper-" + Digest().Add(model.string()).Finish().substr(0, 16) + ".q8";
}

/// Null unless the file is just what Make would write.
std::shared_ptr<const char> Map(const std::string& path, const Layout& layout) {
  std::error_code missing;
  if (std::filesystem::file_size(path, missing) != layout.size) return nullptr;
  try {
    const auto file = std::make_shared<MappedFile>(path);
    const char* bytes = file->bytes().data();
    // What could not be mapped has been read, to an address of any alignment.
    if (file->bytes().size() != layout.size ||
        reinterpret_cast<std::uintptr_t>(bytes) % sizeof(Header) != 0) {
      return nullptr;
    }
    const Header expected = layout.HeaderFor(bytes);
    if (std::memcmp(bytes, &expected, sizeof expected) != 0) return nullptr;
    return {file, bytes};
  } catch (const InputError&) {
    return nullptr;
  }
}

std::shared_ptr<const char> Make(const Checkpoint& checkpoint, const Layout& layout) {
  const auto file = std::make_shared<AlignedVector<char>>(layout.size);
  for (const Entry& entry : layout.entries) {
    nnet::ForEachPart(entry.outputs, 2 * nnet::Weights::kTileCols, [&](int first, int count) {
      nnet::Quantise(ReadRows(checkpoint, entry.name, first, count),
                     file->data() + entry.offset + nnet::QuantisedBytes(first, entry.inputs));
    });
  }
  const Header header = layout.HeaderFor(file->data());
  std::memcpy(file->data(), &header, sizeof header);
  return {file, file->data()};
}

std::shared_ptr<const char> MapOrMake(const Checkpoint& checkpoint, const Layout& layout,
                                      const std::string& folder) {
  if (folder.empty()) return Make(checkpoint, layout);
  const std::string path = CachePath(checkpoint, folder);
  if (auto mapped = Map(path, layout)) return mapped;
  std::shared_ptr<const char> made = Make(checkpoint, layout);
  try {
    WriteFileAtomically(path, {made.get(), layout.size});
  } catch (const Error&) {
    // The next run rounds the weights again.
  }
  return made;
}

}  // namespace

NamedWeights ReadFloatWeights(const Checkpoint& checkpoint) {
  NamedWeights weights{{kFirstConvolution, ReadFloats(checkpoint, kFirstConvolution)}};
  const Layout layout(checkpoint);
  for (const Entry& entry : layout.entries)
    weights[entry.name] = ReadFloats(checkpoint, entry.name);
  return weights;
}

NamedWeights ReadQuantisedWeights(const Checkpoint& checkpoint, const std::string& cache_folder) {
  NamedWeights weights{{kFirstConvolution, ReadFloats(checkpoint, kFirstConvolution)}};
  const Layout layout(checkpoint);
  const std::shared_ptr<const char> file = MapOrMake(checkpoint, layout, cache_folder);
  for (const Entry& entry : layout.entries) {
    weights[entry.name] =
        nnet::QuantisedWeights(entry.outputs, entry.inputs, {file, file.get() + entry.offset});
  }
  return weights;
}

}  // namespace meant::whisper
