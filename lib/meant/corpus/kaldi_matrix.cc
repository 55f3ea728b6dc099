#include "meant/corpus/kaldi_matrix.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr std::string_view kBinaryMark{"\0B", 2};

template <typename T>
T Load(std::string_view bytes, std::size_t index) {
  T value;
  std::memcpy(&value, bytes.data() + index * sizeof(T), sizeof(T));
  return value;
}

template <typename T>
void Append(std::string& bytes, const T& value) {
  bytes.append(reinterpret_cast<const char*>(&value), sizeof(T));
}

/// What every compressed matrix starts with. Its codes divide the range evenly.
struct CompressedHeader {
  float least;
  float range;
  std::int32_t rows;
  std::int32_t cols;

  template <typename Code>
  float Decode(Code code) const {
    return least + range / std::numeric_limits<Code>::max() * code;
  }
  template <typename Code>
  Code Encode(float value) const {
    // Just under a half, as in Kaldi, so that both write the same bytes.
    constexpr double kRounding = 0.499;
    const float share = std::clamp((value - least) / range, 0.0F, 1.0F);
    return static_cast<Code>(share * std::numeric_limits<Code>::max() + kRounding);
  }
};

/// A column's least value, first and third quartiles, and greatest value.
using ColumnHeader = std::array<std::uint16_t, 4>;

/// Maps a byte to a column's values by three straight lines, which meet at the quartiles.
class ColumnScale {
 public:
  ColumnScale(const CompressedHeader& header, const ColumnHeader& column) {
    for (int i = 0; i < Size(values_); ++i) values_[i] = header.Decode(column[i]);
  }

  float Decode(int code) const {
    const int i = (code > kCodes[1] ? 1 : 0) + (code > kCodes[2] ? 1 : 0);
    const float share = static_cast<float>(code - kCodes[i]) / (kCodes[i + 1] - kCodes[i]);
    return values_[i] + (values_[i + 1] - values_[i]) * share;
  }
  std::uint8_t Encode(float value) const {
    const int i = (value >= values_[1] ? 1 : 0) + (value >= values_[2] ? 1 : 0);
    const float width = values_[i + 1] - values_[i];
    const float share = width > 0 ? std::clamp((value - values_[i]) / width, 0.0F, 1.0F) : 0;
    return kCodes[i] + std::lround(share * (kCodes[i + 1] - kCodes[i]));
  }

 private:
  static constexpr std::array<int, 4> kCodes{0, 64, 192, 255};
  std::array<float, 4> values_{};
};

CompressedHeader HeaderFor(const Matrix& matrix) {
  const Span<const float> values(matrix);
  const auto [least, most] = std::minmax_element(values.begin(), values.end());
  const float range = *most > *least ? *most - *least : 1 + std::abs(*least);
  if (!std::isfinite(range))
    throw InputError("a matrix with an infinite value cannot be compressed");
  return {*least, range, matrix.rows(), matrix.cols()};
}

/// The four codes rise strictly, which Kaldi relies on.
ColumnHeader HeaderFor(std::vector<float> column, const CompressedHeader& header) {
  std::sort(column.begin(), column.end());
  const int last = Size(column) - 1;
  const int quarter = std::max(Size(column) / 4, 1);
  const std::array<int, 4> ranks{0, quarter, last < 4 ? 2 : 3 * quarter, last};
  ColumnHeader codes{};
  for (int i = 0; i < Size(codes); ++i) {
    const int code = header.Encode<std::uint16_t>(column[std::min(ranks[i], last)]);
    codes[i] = std::clamp(code, i == 0 ? 0 : codes[i - 1] + 1, 0xFFFF - 3 + i);
  }
  return codes;
}

std::string EncodeByColumns(const Matrix& matrix) {
  const CompressedHeader header = HeaderFor(matrix);
  std::string headers, codes;
  Append(headers, header);
  std::vector<float> column(matrix.rows());
  for (int col = 0; col < matrix.cols(); ++col) {
    for (int row = 0; row < matrix.rows(); ++row) column[row] = matrix(row, col);
    const ColumnHeader quartiles = HeaderFor(column, header);
    Append(headers, quartiles);
    const ColumnScale scale(header, quartiles);
    for (const float value : column) Append(codes, scale.Encode(value));
  }
  return headers + codes;
}

template <typename Code>
std::string EncodeEvenly(const Matrix& matrix) {
  const CompressedHeader header = HeaderFor(matrix);
  std::string bytes;
  Append(bytes, header);
  for (const float value : Span<const float>(matrix)) Append(bytes, header.Encode<Code>(value));
  return bytes;
}

std::string EncodeFloats(const Matrix& matrix) {
  std::string bytes;
  for (const std::int32_t count : {matrix.rows(), matrix.cols()}) {
    bytes += static_cast<char>(sizeof count);
    Append(bytes, matrix.empty() ? 0 : count);
  }
  for (const float value : Span<const float>(matrix)) Append(bytes, value);
  return bytes;
}

std::string EncodeText(const Matrix& matrix) {
  std::string text = " [";
  for (int row = 0; row < matrix.rows(); ++row) {
    text += "\n ";
    for (int col = 0; col < matrix.cols(); ++col) {
      text += fmt::format(" {}", matrix(row, col));
    }
  }
  return text + " ]\n";
}

std::size_t CountValues(int rows, int cols, const ByteStream& in) {
  const std::size_t count = static_cast<std::size_t>(rows) * cols;
  if (rows < 0 || cols < 0 || count > kLargestFile / sizeof(float) || (rows > 0 && cols == 0)) {
    in.Fail(fmt::format("a matrix of {} by {} is damaged, or over the limit of 2 GiB", rows, cols));
  }
  return count;
}

/// Reads values that are stored row by row.
template <typename Stored, typename Decode>
Matrix ReadRows(ByteStream& in, int rows, int cols, const Decode& decode) {
  const std::string_view bytes = in.Take(CountValues(rows, cols, in) * sizeof(Stored));
  Matrix matrix(rows, cols);
  for (std::size_t i = 0; i < matrix.size(); ++i) matrix.data()[i] = decode(Load<Stored>(bytes, i));
  return matrix;
}

int ReadCount(ByteStream& in) {
  if (in.Take(1)[0] != sizeof(std::int32_t)) in.Fail("the size of a matrix is damaged");
  return in.TakeValue<std::int32_t>();
}

template <typename Real>
Matrix ReadReals(ByteStream& in, bool is_vector) {
  const int rows = is_vector ? 1 : ReadCount(in);
  const int cols = ReadCount(in);
  if (is_vector && cols == 0) return {};
  return ReadRows<Real>(in, rows, cols, [](Real value) { return static_cast<float>(value); });
}

template <typename Code>
Matrix ReadEvenly(ByteStream& in) {
  const auto header = in.TakeValue<CompressedHeader>();
  return ReadRows<Code>(in, header.rows, header.cols, [&](Code c) { return header.Decode(c); });
}

Matrix ReadByColumns(ByteStream& in) {
  const auto header = in.TakeValue<CompressedHeader>();
  const std::size_t count = CountValues(header.rows, header.cols, in);
  if (count == 0) {
    // Kaldi writes an empty matrix with one field of its header too many.
    if (in.Peek(4) == std::string(4, '\0')) in.Take(4);
    return {};
  }
  std::size_t next = header.cols * sizeof(ColumnHeader);
  const std::string_view bytes = in.Take(next + count);
  Matrix matrix(header.rows, header.cols);
  for (int col = 0; col < header.cols; ++col) {
    const ColumnScale scale(header, Load<ColumnHeader>(bytes, col));
    for (int row = 0; row < header.rows; ++row) {
      matrix(row, col) = scale.Decode(Load<std::uint8_t>(bytes, next++));
    }
  }
  return matrix;
}

Matrix ReadBinary(ByteStream& in) {
  const std::string_view start = in.Peek(4);
  const std::string type(start.substr(0, start.find(' ')));
  in.Take(type.size() + 1);
  if (type == "FM" || type == "FV") return ReadReals<float>(in, type[1] == 'V');
  if (type == "DM" || type == "DV") return ReadReals<double>(in, type[1] == 'V');
  if (type == "CM") return ReadByColumns(in);
  if (type == "CM2") return ReadEvenly<std::uint16_t>(in);
  if (type == "CM3") return ReadEvenly<std::uint8_t>(in);
  in.Fail("expected a matrix; is this an archive of alignments, lattices or audio?");
}

}  // namespace

std::string EncodeKaldiMatrix(const Matrix& matrix, KaldiForm form) {
  if (form == KaldiForm::kText) return EncodeText(matrix);
  const std::string mark(kBinaryMark);
  if (form == KaldiForm::kBinary || matrix.empty()) return mark + "FM " + EncodeFloats(matrix);
  if (form == KaldiForm::kCompressed) return mark + "CM " + EncodeByColumns(matrix);
  if (form == KaldiForm::kTwoBytes) return mark + "CM2 " + EncodeEvenly<std::uint16_t>(matrix);
  return mark + "CM3 " + EncodeEvenly<std::uint8_t>(matrix);
}

bool StartsKaldiMatrix(std::string_view bytes) {
  return StartsWith(bytes, kBinaryMark) || StartsWith(Trim(bytes), "[");
}

Matrix ReadKaldiMatrix(ByteStream& in) {
  const std::string_view start = in.Peek(16);
  if (!StartsKaldiMatrix(start)) in.Fail("no matrix starts here");
  if (!StartsWith(start, kBinaryMark)) {
    const std::string name = fmt::format("{}, from byte {}", in.path(), in.offset());
    TextReader text(std::string(in.TakeThrough(']', kLargestFile)), name);
    text.Next();
    return ReadKaldiMatrix(text, 0);
  }
  in.Take(kBinaryMark.size());
  Matrix matrix = ReadBinary(in);
  if (!Every(matrix.values(), [](float value) { return !std::isnan(value); })) {
    in.Fail("the matrix that ends here holds a value that is not a number");
  }
  return matrix;
}

Matrix ReadKaldiMatrix(TextReader& in, std::size_t field) {
  if (!StartsWith(in.From(field), "[")) in.Fail("expected a matrix, which starts with [");
  std::vector<float> values;
  std::size_t cols = 0;
  for (bool first = true, last = false; !last; first = false, field = 0) {
    if (!first && !in.Next()) in.Fail("the file is cut short: the matrix has no closing ]");
    const std::size_t before = values.size();
    last = EndsWith(in.line(), "]");
    for (std::size_t i = field; i < in.fields().size(); ++i) {
      std::string_view number = in.fields()[i];
      if (first && i == field) number.remove_prefix(1);
      if (last && i + 1 == in.fields().size()) number.remove_suffix(1);
      if (number.empty()) continue;
      const std::optional<double> value = ParseDouble(number);
      values.push_back(static_cast<float>(value ? *value : in.Number(i, "a number")));
    }
    const std::size_t count = values.size() - before;
    if (cols == 0) cols = count;
    if (count != cols && count > 0) {
      in.Fail(fmt::format("this row has {}, but the first has {}", Counted(count, "value"), cols));
    }
  }
  if (values.empty()) return {};
  Matrix matrix(static_cast<int>(values.size() / cols), static_cast<int>(cols));
  std::copy(values.begin(), values.end(), matrix.data());
  return matrix;
}

}  // namespace meant
