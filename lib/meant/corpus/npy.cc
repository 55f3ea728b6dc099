#include "meant/corpus/npy.h"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <cstdint>
#include <string>
#include <vector>

#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr std::size_t kLongestHeader = 1 << 16;

float FromHalf(std::uint64_t bits) {
  const int exponent = static_cast<int>(bits >> 10 & 31);
  const auto fraction = static_cast<float>(bits & 1023);
  float size = fraction == 0 ? HUGE_VALF : NAN;
  if (exponent == 0) {
    size = std::ldexp(fraction, -24);
  } else if (exponent < 31) {
    size = std::ldexp(fraction + 1024, exponent - 25);
  }
  return (bits >> 15) != 0 ? -size : size;
}

float ToFloat(std::string_view bytes, bool big_endian) {
  if (big_endian) return ToFloat(std::string(bytes.rbegin(), bytes.rend()), false);
  if (bytes.size() == 2) return FromHalf(LittleEndian(bytes));
  if (bytes.size() == sizeof(float)) return LittleEndian<float>(bytes);
  return static_cast<float>(std::clamp<double>(LittleEndian<double>(bytes), -FLT_MAX, FLT_MAX));
}

/// The header is a Python dictionary. With its spaces and quotes gone, this is what follows `start`
/// up to one of `enders`.
std::string Entry(const std::string& header, const std::string& start, const char* enders) {
  const std::size_t found = header.find(start);
  if (found == std::string::npos) return "";
  const std::string rest = header.substr(found + start.size());
  return rest.substr(0, rest.find_first_of(enders));
}

std::string ReadHeader(ByteStream& in) {
  if (in.Peek(kNpyMagic.size()) != kNpyMagic) throw InputError(in.path(), "is not a .npy file");
  const char major = in.Take(kNpyMagic.size() + 2)[kNpyMagic.size()];
  if (major < 1 || major > 3) in.Fail("this version of .npy is unknown");
  const std::uint64_t length = LittleEndian(in.Take(major == 1 ? 2 : 4));
  if (length > kLongestHeader) in.Fail("the header is too long");
  std::string header = CleanLine(in.Take(length));
  const auto is_noise = [](char c) { return c == ' ' || c == '\'' || c == '"' || c == 'L'; };
  header.erase(std::remove_if(header.begin(), header.end(), is_noise), header.end());
  return header;
}

std::vector<int> ReadShape(const std::string& header, const std::string& path) {
  const std::string typed = Entry(header, "shape:(", ")");
  std::string spaced = typed;
  std::replace(spaced.begin(), spaced.end(), ',', ' ');
  std::vector<int> shape;
  for (const std::string& length : SplitWords(spaced))
    shape.push_back(ParseInt(length).value_or(-1));
  while (shape.size() > 2) {
    const auto one = std::find(shape.begin(), shape.end(), 1);
    if (one == shape.end()) break;
    shape.erase(one);
  }
  if (shape.size() != 2 || shape[0] < 0 || shape[1] < 0) {
    throw InputError(path, "the shape " + Quoted(typed) + " is not that of one matrix");
  }
  return shape;
}

}  // namespace

Matrix ReadNpy(ByteStream& in) {
  const std::string header = ReadHeader(in);
  const std::string type = Entry(header, "descr:", ",}");
  if (type.size() != 3 || type.find_first_of("<>=") != 0 || type[1] != 'f' ||
      type.find_first_of("248") != 2) {
    throw InputError(in.path(), "holds " + Quoted(type) + ", not floats of 16, 32 or 64 bits");
  }
  const std::size_t width = type[2] - '0';
  const bool by_columns = Entry(header, "fortran_order:", ",}") == "True";
  const std::vector<int> shape = ReadShape(header, in.path());
  const std::size_t rows = shape[0];
  const std::size_t cols = shape[1];
  if (rows * cols > kLargestFile / width) in.Fail("the matrix is larger than the limit of 2 GiB");

  const std::string_view bytes = in.Take(rows * cols * width);
  Matrix matrix(shape[0], shape[1]);
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    matrix.data()[by_columns ? i % rows * cols + i / rows : i] =
        ToFloat(bytes.substr(i * width, width), type[0] == '>');
  }
  return matrix;
}

}  // namespace meant
