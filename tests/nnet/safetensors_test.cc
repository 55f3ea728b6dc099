#include "meant/nnet/safetensors.h"

#include <cmath>
#include <filesystem>

#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;

std::string File(const std::string& header, const std::string& data) {
  const std::uint64_t size = header.size();
  return std::string(reinterpret_cast<const char*>(&size), sizeof size) + header + data;
}

std::string OneTensor(const std::string& type, const std::string& shape, const std::string& offsets,
                      const std::string& data) {
  return File(R"({"x":{"dtype":")" + type + R"(","shape":[)" + shape + R"(],"data_offsets":[)" +
                  offsets + "]}}",
              data);
}

std::vector<float> Values(const std::string& bytes) {
  const SafetensorsReader file(bytes, "file");
  std::vector<float> values(file.entries().at("x").size);
  file.Read(file.entries().at("x"), 0, values);
  return values;
}

TEST(Safetensors, ReadsEachTypeFromBytesWorkedOutOnPaper) {
  EXPECT_THAT(Values(OneTensor("F32", "", "0,4", "\0\0\xC0\xBF"s)), ElementsAre(-1.5F));
  EXPECT_THAT(Values(OneTensor("BF16", "2,1", "0,4", "\x80\x3F\x49\xC0")),
              ElementsAre(1, -3.140625F));
  EXPECT_THAT(Values(OneTensor("F16", "3", "0,6", "\1\0\xFF\x7B\0\xC0"s)),
              ElementsAre(0x1p-24F, 65504, -2));
}

TEST(Safetensors, ReadsAndWritesEveryFiniteHalfAsIeee754DefinesIt) {
  std::string data;
  std::vector<float> expected;
  for (int bits = 0; bits < 1 << 16; ++bits) {
    const int exponent = bits >> 10 & 31, fraction = bits & 1023;
    if (exponent == 31) continue;
    data += {static_cast<char>(bits), static_cast<char>(bits >> 8)};
    const double size =
        exponent == 0 ? std::ldexp(fraction, -24) : std::ldexp(1024 + fraction, exponent - 25);
    expected.push_back(static_cast<float>(bits >> 15 != 0 ? -size : size));
  }
  SafetensorsWriter writer;
  writer.Add("x", {Size(expected)}, expected, StoredType::kF16);
  const std::string bytes = writer.Bytes();
  EXPECT_TRUE(bytes.substr(bytes.size() - data.size()) == data);
  EXPECT_EQ((bytes.size() - data.size()) % 8, 0U);
  EXPECT_TRUE(Values(bytes) == expected);
}

TEST(Safetensors, RoundsTiesToEven) {
  for (const auto& [type, step] :
       {std::pair(StoredType::kF16, 0x1p-10F), {StoredType::kBf16, 0x1p-7F}}) {
    SafetensorsWriter writer;
    writer.Add("x", {3}, std::vector{1 + step / 2, 1 + 1.5F * step, 1 + 0.6F * step}, type);
    EXPECT_THAT(Values(writer.Bytes()), ElementsAre(1, 1 + 2 * step, 1 + step));
  }
}

TEST(Safetensors, ReadsTheEndOfAFileOfMoreThanFourGibibytes) {
  const testing::TemporaryFolder folder;
  const std::string header = OneTensor("F32", "3,536870912", "0,6442450944", "");
  const std::string path = folder.Write("sparse", header);
  std::filesystem::resize_file(path, header.size() + 6442450944);
  const SafetensorsReader file(path);
  const SafetensorsReader::Entry& entry = file.entries().at("x");
  std::vector<float> last = {1, 1};
  file.Read(entry, entry.size - 2, last);
  EXPECT_THAT(last, ElementsAre(0, 0));
  EXPECT_ERROR(file.Read(entry, entry.size - 1, last), "past the end");
}

TEST(Safetensors, SaysWhatIsWrongWithAFile) {
  const std::string entry = R"({"dtype":"F32","shape":[1],"data_offsets":[0,4]})";
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"", "is empty"},
      {"version https://git-lfs.github.com/spec/v1\n", "Git LFS pointer"},
      {"PK\3\4 and so on", "PyTorch pickle"},
      {std::string(8, '\xFF') + "{}", "not a safetensors file"},
      {File("{    }", "").substr(0, 10), "cut short in its header"},
      {OneTensor("F32", "2", "0,8", "1234"), "cut short: it ends before \"x\""},
      {OneTensor("F32", "2000000000", "0,4", "1234"), "[2000000000], but 4 bytes"},
      {OneTensor("F32", "65536,65536,65536,65536", "0,0", ""), "but 0 bytes"},
      {OneTensor("F32", "-1", "0,4", "1234"), "expected a whole number from 0"},
      {OneTensor("F32", "1", "4,0", "1234"), "expected a whole number from 4"},
      {OneTensor("F32", "1", "0,4", "12345"), "leave bytes unused"},
      {File("{\"x\":" + entry + ",\"y\":" + entry + "}", "1234"), "overlap"},
      {OneTensor("I8", "4", "0,4", "1234"), "only F32, F16 and BF16"},
      {OneTensor("F16", "1", "0,2", "\0\x7C"s), "not a finite number"},
      {OneTensor("BF16", "1", "0,2", "\xC0\x7F"), "not a finite number"}};
  for (const auto& one : cases) EXPECT_ERROR(Values(one.first), one.second);
}

}  // namespace
}  // namespace meant
