#include "meant/base/archive.h"

#include <fmt/core.h>
#include <libdeflate.h>

#include <cstdint>
#include <limits>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr std::string_view kMagic = "\x89meant\r\n";
constexpr std::size_t kChecksumSize = 4;

std::string Checksum(std::string_view bytes) {
  return ToLittleEndian(Crc32(bytes.data(), bytes.size()), kChecksumSize);
}

}  // namespace

std::uint32_t Crc32(const void* data, std::size_t size) { return libdeflate_crc32(0, data, size); }

BinaryWriter& ArchiveWriter::Section(const std::string& name) {
  for (auto& [known, section] : sections_) {
    if (known == name) return section;
  }
  return sections_.emplace_back(name, BinaryWriter()).second;
}

std::string ArchiveWriter::Bytes() const {
  BinaryWriter out;
  out.String(kind_);
  out.Int(version_);
  out.Int(Size(sections_));
  for (const auto& [name, section] : sections_) {
    out.String(name);
    out.String(section.bytes());
  }
  std::string bytes;
  bytes.reserve(kMagic.size() + out.bytes().size() + kChecksumSize);
  bytes.append(kMagic).append(out.bytes());
  bytes += Checksum(bytes);
  return bytes;
}

ArchiveReader::ArchiveReader(std::string_view bytes, std::string file, const std::string& kind,
                             int newest_version)
    : file_(std::move(file)) {
  if (bytes.empty()) throw InputError(file_, "is empty, not a " + kind);
  // A file whose line ends were converted has only lost the end of the magic: it is damaged.
  const std::string_view start = bytes.substr(0, kMagic.find('\r'));
  if (start != kMagic.substr(0, start.size())) {
    throw InputError(file_, "is not a " + kind + " made by meant");
  }
  const std::size_t end = bytes.size() - kChecksumSize;
  if (bytes.size() < kMagic.size() + kChecksumSize ||
      Checksum(bytes.substr(0, end)) != bytes.substr(end)) {
    throw InputError(file_,
                     "the file is damaged: it was cut short or changed since it was written");
  }

  BinaryReader in(bytes.substr(kMagic.size(), end - kMagic.size()), file_);
  const std::string_view found = in.String();
  if (found != kind) throw InputError(file_, fmt::format("is a {}, not a {}", found, kind));
  version_ = in.Int(1, std::numeric_limits<int>::max());
  if (version_ > newest_version) {
    throw InputError(file_, fmt::format("this {} was made by a newer meant (format {}; this one "
                                        "reads up to {}); upgrade meant",
                                        kind, version_, newest_version));
  }
  for (int left = in.Count(); left > 0; --left) {
    const std::string_view name = in.String();
    in.Require(sections_.emplace(name, in.String()).second, "a section is repeated");
  }
  in.Require(in.AtEnd(), "it goes on after its last section");
}

BinaryReader ArchiveReader::Section(const std::string& name) const {
  const auto found = sections_.find(name);
  if (found == sections_.end()) {
    throw InputError(file_, "the file is damaged: it has no section \"" + name + "\"");
  }
  return {found->second, file_};
}

}  // namespace meant
