// The container of models and profiles. In the encoding of base/binary.h, a file is
//
//   8 bytes   "\x89meant\r\n"
//   String    its kind, such as "model" or "profile"
//   Int       the format version of that kind, from 1
//   Int       the number of sections
//   for each section: String, its name; String, its bytes
//   4 bytes   the CRC-32, as in gzip, of all that comes before
//
// This frame is the same in every version, so a newer file is never taken for a damaged one.
// Readers ignore the sections that they do not ask for.
#pragma once

#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <utility>

#include "meant/base/binary.h"

namespace meant {

/// As in gzip.
std::uint32_t Crc32(const void* data, std::size_t size);

class ArchiveWriter {
 public:
  ArchiveWriter(std::string kind, int version) : kind_(std::move(kind)), version_(version) {}

  /// The section of that name, added if it is new. The reference stays valid.
  BinaryWriter& Section(const std::string& name);
  std::string Bytes() const;

 private:
  std::string kind_;
  int version_;
  std::deque<std::pair<std::string, BinaryWriter>> sections_;
};

class ArchiveReader {
 public:
  /// `bytes` must outlive the reader and its sections. `file` is for messages. Throws an InputError
  /// that says whether the file is not ours, damaged, of another kind, or too new.
  ArchiveReader(std::string_view bytes, std::string file, const std::string& kind,
                int newest_version);

  int version() const { return version_; }
  bool Has(const std::string& name) const { return sections_.count(name) > 0; }
  /// Throws InputError if there is no such section.
  BinaryReader Section(const std::string& name) const;

 private:
  std::string file_;
  int version_ = 0;
  std::map<std::string_view, std::string_view> sections_;
};

}  // namespace meant
