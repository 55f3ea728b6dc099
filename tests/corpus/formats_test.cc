// Other toolkits' files: against those that Kaldi wrote, and bytes worked out from the formats.
#include <algorithm>
#include <cmath>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/corpus/kaldi_archive.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using testing::SharedPath;

std::vector<NamedMatrix> ReadTable(const std::string& path) {
  std::vector<NamedMatrix> table;
  ForEachKaldiMatrix(path, [&](NamedMatrix entry) { table.push_back(std::move(entry)); });
  return table;
}

std::string Archive(const std::vector<NamedMatrix>& table, KaldiForm form) {
  std::string bytes;
  for (const auto& [id, matrix] : table) bytes += FormatArchiveEntry(id, matrix, form);
  return bytes;
}

/// The text form on one line, with ; between rows.
std::string Shown(const std::vector<NamedMatrix>& table) {
  std::string text;
  for (const char c : Archive(table, KaldiForm::kText))
    text += c == '\n' ? "; " : std::string(1, c);
  return Join(SplitWords(text), " ");
}

float LargestDifference(const Matrix& a, const Matrix& b) {
  if (a.rows() != b.rows() || a.cols() != b.cols()) return HUGE_VALF;
  float most = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    most = std::max(most, std::abs(a.data()[i] - b.data()[i]));
  return most;
}

/// Values from -10 to 10.
Matrix Waves(int rows, int cols) {
  Matrix matrix(rows, cols);
  for (std::size_t i = 0; i < matrix.size(); ++i) matrix.data()[i] = 10 * std::sin(1.0F + i * i);
  return matrix;
}

class Formats : public ::testing::Test {
 protected:
  std::string Table(const std::string& bytes) const {
    return Shown(ReadTable(folder_.Write("f", bytes)));
  }

  const testing::TemporaryFolder folder_;
};

TEST(KaldiArchive, ReadsWhatKaldiReads) {
  MEANT_SKIP_WITHOUT_SHARED();
  for (const auto& [binary, text] : {std::pair("mfcc.bin.ark", "mfcc.txt.ark"),
                                     {"mfcc.compressed.ark", "mfcc.decompressed.txt.ark"}}) {
    const auto ours = ReadTable(SharedPath("interop/"s + binary));
    const auto kaldis = ReadTable("ark,t:" + SharedPath("interop/"s + text));
    ASSERT_EQ(ours.size(), 3);
    ASSERT_EQ(kaldis.size(), 3);
    for (int i = 0; i < 3; ++i) {
      EXPECT_EQ(ours[i].id, kaldis[i].id);
      EXPECT_LT(LargestDifference(ours[i].matrix, kaldis[i].matrix), 2e-5) << binary;
    }
  }
}

TEST(KaldiArchive, WritesKaldisBytes) {
  MEANT_SKIP_WITHOUT_SHARED();
  const auto table = ReadTable(SharedPath("interop/mfcc.bin.ark"));
  EXPECT_TRUE(Archive(table, KaldiForm::kBinary) == ReadFile(SharedPath("interop/mfcc.bin.ark")));
  EXPECT_TRUE(Archive(table, KaldiForm::kCompressed) ==
              ReadFile(SharedPath("interop/mfcc.compressed.ark")));
}

TEST_F(Formats, KaldiFormsWorkedOutOnPaper) {
  // From 1 with a range of 255, then of 65535; two rows and two columns.
  const std::string one_byte = "a \0BCM3 \0\0\x80\x3F\0\0\x7F\x43\2\0\0\0\2\0\0\0\0\1\2\xFF"s;
  const std::string two_bytes =
      "a \0BCM2 \0\0\x80\x3F\0\xFF\x7F\x47\2\0\0\0\2\0\0\0\0\0\1\0\0\1\xFF\xFF"s;
  EXPECT_EQ(Table(one_byte), "a [; 1 2; 3 256 ];");
  EXPECT_EQ(Archive(ReadTable(folder_.Path("f")), KaldiForm::kOneByte), one_byte);
  EXPECT_EQ(Table(two_bytes), "a [; 1 2; 257 65536 ];");
  EXPECT_EQ(Archive(ReadTable(folder_.Path("f")), KaldiForm::kTwoBytes), two_bytes);
  EXPECT_EQ(Table("d \0BDM \4\1\0\0\0\4\1\0\0\0\0\0\0\0\0\0\xF8\x3Fv \0BFV \4\1\0\0\0\0\0\0\x40"s),
            "d [; 1.5 ]; v [; 2 ];");
  EXPECT_EQ(Table("\uFEFFa [1 -inf\r\n3 4]\r\nb [ ]\r\nc\t[ 5 ]"),
            "a [; 1 -inf; 3 4 ]; b [ ]; c [; 5 ];");
}

TEST_F(Formats, EveryKaldiFormComesBackWithinItsStep) {
  const std::vector<NamedMatrix> table{{"empty", {}},
                                       {"one", Waves(1, 1)},
                                       {"few", Waves(3, 2)},
                                       {"flat", Matrix(9, 2, 7)},
                                       {"long", Waves(2000, 13)}};
  for (const auto& [form, step] : {std::pair(KaldiForm::kText, 0.0),
                                   {KaldiForm::kBinary, 0},
                                   {KaldiForm::kCompressed, 20.0 / 63},
                                   {KaldiForm::kTwoBytes, 21.0 / 65535},
                                   {KaldiForm::kOneByte, 20.1 / 255}}) {
    std::string archive, script;
    for (const auto& [id, matrix] : table) {
      script.insert(0, FormatScriptLine(id, "my ark", archive.size()));
      archive += FormatArchiveEntry(id, matrix, form);
    }
    const auto forwards = ReadTable(folder_.Write("my ark", archive));
    const auto backwards = ReadTable(folder_.Write("scp", script));
    ASSERT_EQ(forwards.size(), table.size());
    ASSERT_EQ(backwards.size(), table.size());
    for (std::size_t i = 0; i < table.size(); ++i) {
      EXPECT_LE(LargestDifference(forwards[i].matrix, table[i].matrix), step / 2) << table[i].id;
      EXPECT_TRUE(backwards.rbegin()[i].matrix == forwards[i].matrix) << table[i].id;
    }
  }
}

TEST_F(Formats, KaldiScriptsTakeWholeFilesAndRanges) {
  folder_.Write("m", " [\n 1 2 3\n 4 5 6\n 7 8 9 ]\n");
  EXPECT_EQ(Table("a m[1:2]\nb m:0[0:0,1:2]\nc m[:,2:2]\nd m[2:4]"),
            "a [; 4 5 6; 7 8 9 ]; b [; 2 3 ]; c [; 3; 6; 9 ]; d [; 7 8 9 ];");
  EXPECT_ERROR(Table("a m\nb m[3:4]"), "f:2: the range \"3:4\" is not within 0:2");
  EXPECT_ERROR(Table("a m:5"), "m: at byte 5, no matrix starts here");
  EXPECT_ERROR(Table("a gone.ark:5"), "gone.ark: cannot read");
  EXPECT_ERROR(Table("a cat m |"), "f:1: this entry is a shell command");
}

TEST_F(Formats, DamagedKaldiArchivesAreNamed) {
  EXPECT_ERROR(Table("a [ 1 2\n3 ]"), "f:2: this row has 1 value, but the first has 2");
  EXPECT_ERROR(Table("a [ 1 2\n"), "no closing ]");
  EXPECT_ERROR(Table("a [ 1 nan ]"), "f:1: expected a number");
  EXPECT_ERROR(Table("a \0BFM \4\xFF\xFF\xFF\x7F\4\xFF\xFF\xFF\x7F"s), "over the limit");
  EXPECT_ERROR(Table("a \0B\4\1\0\0\0\4\1\0\0\0"s), "alignments");
  for (const KaldiForm form : {KaldiForm::kBinary, KaldiForm::kCompressed, KaldiForm::kOneByte}) {
    const std::string whole = FormatArchiveEntry("a", Waves(2, 2), form);
    for (std::size_t size = 4; size < whole.size(); ++size) {
      EXPECT_ERROR(Table(whole.substr(0, size)), "cut short");
    }
  }
}

}  // namespace
}  // namespace meant
