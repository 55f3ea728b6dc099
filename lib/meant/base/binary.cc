#include "meant/base/binary.h"

#include <cmath>
#include <cstring>
#include <limits>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {

void BinaryWriter::Raw(const void* data, std::size_t size) {
  if (size > 0) bytes_.append(static_cast<const char*>(data), size);
}

void BinaryWriter::String(std::string_view text) {
  if (text.size() > std::numeric_limits<std::int32_t>::max()) {
    throw Error("cannot store a part of more than 2 GB");
  }
  Int(Size(text));
  Raw(text.data(), text.size());
}

void BinaryWriter::Strings(const std::vector<std::string>& texts) {
  Int(Size(texts));
  for (const std::string& text : texts) String(text);
}

void BinaryWriter::Floats(const Matrix& matrix) {
  Int(matrix.rows());
  Int(matrix.cols());
  Raw(matrix.data(), matrix.size() * sizeof(float));
}

Matrix BinaryReader::Floats(int rows, int cols) {
  Matrix matrix = Floats();
  Require(matrix.rows() == rows && matrix.cols() == cols, "a matrix does not fit the model");
  return matrix;
}

void BinaryReader::Require(bool condition, const char* fault) const {
  if (!condition) throw InputError(file_, std::string("the file is damaged: ") + fault);
}

void BinaryReader::Raw(void* data, std::size_t size) {
  Require(size <= rest_.size(), "it ends too soon");
  if (size > 0) std::memcpy(data, rest_.data(), size);
  rest_.remove_prefix(size);
}

std::int32_t BinaryReader::Int() {
  std::int32_t value = 0;
  Raw(&value, sizeof value);
  return value;
}

std::int32_t BinaryReader::Int(std::int32_t least, std::int32_t most) {
  const std::int32_t value = Int();
  Require(least <= value && value <= most, "a number is out of range");
  return value;
}

int BinaryReader::Count(std::size_t item_bytes) {
  const std::int32_t count = Int();
  Require(count >= 0 && count * item_bytes <= rest_.size(), "a list is longer than the file");
  return count;
}

float BinaryReader::Float() {
  float value = 0;
  Raw(&value, sizeof value);
  Require(!std::isnan(value), "a value is not a number");
  return value;
}

std::string_view BinaryReader::String() {
  const int size = Count();
  const std::string_view text = rest_.substr(0, size);
  rest_.remove_prefix(size);
  return text;
}

std::vector<std::string> BinaryReader::Strings() {
  std::vector<std::string> texts(Count(sizeof(std::int32_t)));
  for (std::string& text : texts) text = String();
  return texts;
}

Matrix BinaryReader::Floats() {
  const int rows = Int(0, std::numeric_limits<int>::max());
  const int cols = Int(0, std::numeric_limits<int>::max());
  Require(static_cast<std::size_t>(rows) * cols <= rest_.size() / sizeof(float),
          "a matrix is larger than the file");
  Matrix matrix(rows, cols);
  Raw(matrix.data(), matrix.size() * sizeof(float));
  int not_numbers = 0;
  for (const float value : Span<const float>(matrix)) not_numbers += std::isfinite(value) ? 0 : 1;
  Require(not_numbers == 0, "a value is not a number");
  return matrix;
}

}  // namespace meant
