#include "meant/pretrained/weight_cache.h"

#include <libdeflate.h>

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

namespace meant {
namespace {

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

/// Where each matrix lies in the file.
struct Layout {
  Layout(const Checkpoint& checkpoint, const std::set<std::string>& names) {
    Digest digest;
    digest.Add(checkpoint.fingerprint());
    for (const std::string& name : names) {
      const Shape& shape = checkpoint.ShapeOf(name);
      const int inputs = shape[1] * (shape.size() > 2 ? shape[2] : 1);
      entries.push_back({name, shape[0], inputs, size});
      size += nnet::QuantisedBytes(shape[0], inputs);
      digest.Add(name + ShapeText({shape[0], inputs}));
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

std::string CachePath(const Checkpoint& checkpoint, const std::string& folder) {
  std::error_code unresolved;
  const auto model = std::filesystem::canonical(checkpoint.folder(), unresolved);
  return folder + "/weights-" + Digest().Add(model.string()).Finish().substr(0, 16) + ".q8";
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

LayerReader::LayerReader(const Checkpoint& checkpoint, const std::set<std::string>& large,
                         const LoadOptions& options)
    : checkpoint_(checkpoint) {
  if (options.precision == LoadOptions::Precision::kFloats) return;
  const Layout layout(checkpoint, large);
  const std::shared_ptr<const char> file = MapOrMake(checkpoint, layout, options.cache_folder);
  for (const Entry& entry : layout.entries) {
    rounded_[entry.name] =
        nnet::QuantisedWeights(entry.outputs, entry.inputs, {file, file.get() + entry.offset});
  }
}

std::shared_ptr<const nnet::Weights> LayerReader::Weights(const std::string& tensor) const {
  if (const auto found = rounded_.find(tensor); found != rounded_.end()) return found->second;
  return nnet::FloatWeights(ReadRows(checkpoint_, tensor, 0, checkpoint_.ShapeOf(tensor)[0]));
}

nnet::Linear LayerReader::Linear(const std::string& name) const {
  const std::string bias = name + ".bias";
  return {Weights(name + ".weight"),
          checkpoint_.Has(bias) ? checkpoint_.ReadVector(bias) : std::vector<float>()};
}

nnet::LayerNorm LayerReader::Norm(const std::string& name) const {
  return {checkpoint_.ReadVector(name + ".weight"), checkpoint_.ReadVector(name + ".bias")};
}

}  // namespace meant
