// Other toolkits' files: against those that Kaldi wrote, and bytes worked out from the formats.
#include <algorithm>
#include <cmath>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/corpus/feature_files.h"
#include "meant/corpus/htk_features.h"
#include "meant/corpus/labels.h"
#include "meant/corpus/transcript_files.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant {
namespace {

using namespace std::string_literals;
using ::testing::ElementsAre;
using testing::LargestDifference;
using testing::SharedPath;

std::vector<NamedMatrix> ReadTable(const std::string& path) {
  std::vector<NamedMatrix> table;
  ForEachFeatureMatrix(path, [&](NamedMatrix entry) { table.push_back(std::move(entry)); });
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

TEST_F(Formats, HtkFormsWorkedOutOnPaper) {
  const std::string plain = "\0\0\0\2\0\1\x86\xA0\0\4\0\x09\x3F\xC0\0\0\xC0\0\0\0"s;
  EXPECT_EQ(Table(plain), "f [; 1.5; -2 ];");
  EXPECT_EQ(FormatHtkFeatures(ReadTable(folder_.Path("f"))[0].matrix, false), plain);
  EXPECT_EQ(Table("\1\0\0\0\xA0\x86\1\0\4\0\x46\0\0\0\xC0\x3F"s), "f [; 1.5 ];");
  // MFCC_C_K, with a scale of 4 and an offset of 2.
  EXPECT_EQ(Table("\0\0\0\6\0\1\x86\xA0\0\2\x14\6\x40\x80\0\0\x40\0\0\0\0\6\xFF\xFAzz"s),
            "f [; 2; -1 ];");
  folder_.Write("one.mfc", plain);
  folder_.Write("t wo.mfc", plain);
  EXPECT_EQ(Table("one.mfc\n\"t wo.mfc\"\nu one.mfc[1:1]"),
            "one [; 1.5; -2 ]; t_wo [; 1.5; -2 ]; u [; -2 ];");
  EXPECT_ERROR(Table(plain.substr(0, 19)), "cut short");
  EXPECT_ERROR(Table(plain + "more"), "longer than its HTK header says");
  EXPECT_ERROR(Table("\0\0\0\1\0\0\2\x71\0\2\0\0\1\1"s), "waveform");
}

TEST_F(Formats, CompressedHtkFeaturesComeBackWithinTheirStep) {
  for (const Matrix& matrix : {Waves(50, 13), Waves(1, 2), Matrix(3, 2, -7), Matrix(0, 13)}) {
    const auto table = ReadTable(folder_.Write("f", FormatHtkFeatures(matrix, true)));
    EXPECT_EQ(table[0].matrix.cols(), matrix.cols());
    EXPECT_LE(LargestDifference(table[0].matrix, matrix), 10.1 / 65534);
  }
}

/// Each utterance as "id:words".
std::vector<std::string> Utterances(const std::string& text, const std::string& name = "f") {
  TextReader in(text, name);
  std::vector<std::string> rows;
  for (const Recording& row : ReadTranscripts(in))
    rows.push_back(row.id + ":" + Join(row.words, " "));
  return rows;
}

TEST(TranscriptFiles, GiveTheSameWordsInEveryFormat) {
  for (const char* text : {
           "a 'TIS 4\nb café\n",
           ";; made up\n'TIS 4 (a)\ncafé(b)\n",
           "'TIS 4 (a -1053)\ncafé (b -77)\n",
           ";; made up\na 1 1.5 0.2 4 0.9\nb A 0.1 1 café\na 1 0.5 0.2 'TIS 0.8\n",
           "#!MLF!#\n\"*/a.lab\"\n'TIS\n4\n.\n\"/x y/b.rec\"\ncaf\\303\\251\n.\n",
           ("#!MLF!#\n\"*/a.rec\"\n0 1 SENT-START -3.5\n1 2 \\'TIS -7\n2 3 4 -1e3\n///\n0 3 NO\n.\n"
            "#!MLF!#\n\"*/b.rec\"\n0 1 sil -2 <s>\n1 2 k -3 'café' -9\n2 3 ae -1\n.\n"),
       }) {
    EXPECT_THAT(Utterances(text), ElementsAre("a:'TIS 4", "b:café")) << text;
  }
}

TEST(TranscriptFiles, AreNotMistakenForEachOther) {
  EXPECT_THAT(Utterances("a 1 2 3 4\nb READ(2)"), ElementsAre("a:1 2 3 4", "b:READ(2)"));
  EXPECT_THAT(Utterances("a yes (laughs)", "data/text"), ElementsAre("a:yes (laughs)"));
  EXPECT_THAT(Utterances("a 1 2 3 4", "x.ctm"), ElementsAre("a:4"));
  EXPECT_THAT(Utterances(" (a)\nno (b)"), ElementsAre("a:", "b:no"));
  EXPECT_THAT(Utterances("c A 0.5 1 hi\nc B 0.5 1 ho"), ElementsAre("c-A:hi", "c-B:ho"));
}

TEST(TranscriptFiles, NameTheLineOfEachFault) {
  EXPECT_ERROR(Utterances("x (a)\ny\nz (c)"), "f:2: a line of a trn file must end with its id");
  EXPECT_ERROR(Utterances("x (a)\ny (a)"), "f:2: the id \"a\" is also on line 1");
  EXPECT_ERROR(Utterances("{ x / y } (a)"), "f:1: alternatives");
  EXPECT_ERROR(Utterances("a 1 0.1 1 x\na 1 0.2 1 x\na 1 x 1 x"), "f:3: expected a start");
  EXPECT_ERROR(Utterances("#!MLF!#\n\"*/a.lab\"\nx"), "cut short");
  EXPECT_ERROR(Utterances("#!MLF!#\n\"*/a.lab\"\nx\n\"*/b.lab\"\n."), "f:4: the entry before");
  EXPECT_ERROR(Utterances("#!MLF!#\n\"*/one.*.lab\"\none\n."), "f:2: expected the name of one");
  EXPECT_ERROR(Utterances("#!MLF!#\n\"*\" -> \"labs\""), "f:2: this line points to other");
}

TEST(Labels, MakeAnMlfOfTwoLevelsWithAwkwardNamesQuoted) {
  const Tier words{{"'TIS", 0.1, 0.3}, {"4", 0.5, 0.6}};
  const Tier phones{{"T", 0.1, 0.2}, {"IH", 0.2, 0.3}, {"F", 0.5, 0.6}};
  const std::string entry = FormatMlfEntry("a.lab", phones, words);
  EXPECT_EQ(
      entry,
      "\"*/a.lab\"\n1000000 2000000 T \"'TIS\"\n2000000 3000000 IH\n5000000 6000000 F \"4\"\n.\n");
  EXPECT_THAT(Utterances(kMlfHeader + entry), ElementsAre("a:'TIS 4"));
}

TEST(Labels, FillATextGridsWholeTime) {
  // 0.1 + 0.2 is not 0.3, but leaves no gap.
  const std::string grid = FormatTextGrid(2, {{"say \"x\"", 0.1, 0.1 + 0.2}, {"b", 0.3, 1}});
  EXPECT_THAT(
      Join(SplitWords(grid), " "),
      ::testing::EndsWith("intervals: size = 4\n"
                          " intervals [1]:\n xmin = 0\n xmax = 0.1\n text = \"\"\n"
                          " intervals [2]:\n xmin = 0.1\n xmax = 0.3\n text = \"say \"\"x\"\"\"\n"
                          " intervals [3]:\n xmin = 0.3\n xmax = 1\n text = \"b\"\n"
                          " intervals [4]:\n xmin = 1\n xmax = 2\n text = \"\"\n"));
}

}  // namespace
}  // namespace meant
