#include "fuzz/sections.h"

#include <zlib.h>

#include <cmath>
#include <memory>
#include <optional>

#include "meant/base/binary.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "support/files.h"

namespace meant::testing {
namespace {

constexpr std::string_view kMagic = "\x89meant\r\n";

/// A good file, taken apart.
class Sections {
 public:
  explicit Sections(const std::string& bytes) {
    BinaryReader in(std::string_view(bytes).substr(kMagic.size()), "a stored file");
    kind_ = in.String();
    version_ = in.Int();
    for (int left = in.Count(); left > 0; --left) {
      const std::string name(in.String());
      sections_[name] = in.String();
    }
  }

  /// Each section as "name\nbytes", but for those that are files with a target of their own.
  Inputs Seeds() const {
    Inputs seeds;
    for (const auto& [name, bytes] : sections_) {
      if (!StartsWith(bytes, kMagic)) seeds.push_back(name + '\n' + bytes);
    }
    return seeds;
  }

  /// The whole file, with one section replaced, and the right checksum.
  std::string With(const std::string& input) const {
    const std::size_t end = input.find('\n');
    const std::string changed = input.substr(0, end);
    if (end == std::string::npos || sections_.count(changed) == 0) throw Error("no such section");
    BinaryWriter out;
    out.String(kind_);
    out.Int(version_);
    out.Int(Size(sections_));
    for (const auto& [name, bytes] : sections_) {
      out.String(name);
      out.String(name == changed ? input.substr(end + 1) : bytes);
    }
    return Sealed(std::string(kMagic) + out.bytes());
  }

 private:
  std::string kind_;
  int version_;
  std::map<std::string, std::string> sections_;
};

}  // namespace

std::string Sealed(const std::string& bytes) {
  BinaryWriter checksum;
  checksum.Int(static_cast<std::int32_t>(
      crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size())));
  return bytes + checksum.bytes();
}

FuzzTarget BySection(const std::function<std::string()>& good_file,
                     const std::function<void(const std::string& bytes)>& load) {
  const auto sections = [good_file, kept = std::make_shared<std::optional<Sections>>()] {
    if (!*kept) kept->emplace(good_file());
    return &**kept;
  };
  return {[=](const std::string& input) { load(sections()->With(input)); },
          [=] { return sections()->Seeds(); }};
}

std::function<std::string()> Stored(const std::string& layer, const std::string& extension,
                                    int version) {
  return [=] {
    return ReadFile(SourcePath("tests/" + layer + "/stored/version-" + std::to_string(version) +
                               "." + extension));
  };
}

Matrix Wobble(int columns) {
  Matrix cepstra(8, columns);
  for (std::size_t i = 0; i < cepstra.size(); ++i)
    cepstra.data()[i] = std::sin(static_cast<float>(i));
  return cepstra;
}

}  // namespace meant::testing
