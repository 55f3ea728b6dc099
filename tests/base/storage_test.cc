#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>

#include <cmath>
#include <csignal>
#include <filesystem>

#include "meant/base/archive.h"
#include "meant/base/binary.h"
#include "meant/base/files.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

namespace fs = std::filesystem;
using namespace std::string_literals;
using ::testing::ElementsAre;
using testing::TemporaryFolder;

auto CountFiles(const TemporaryFolder& folder) {
  return std::distance(fs::directory_iterator(folder.Path()), fs::directory_iterator());
}

TEST(Files, WritesIntoNewFoldersAndReadsBack) {
  const TemporaryFolder folder;
  const std::string path = folder.Path("a b/café's/model");
  CheckWritable(path);
  EXPECT_EQ(CountFiles(folder), 0);
  WriteFileAtomically(path, "old");
  WriteFileAtomically(path, "n\0w"s);
  EXPECT_EQ(ReadFile(path), "n\0w"s);
}

TEST(Files, KeepsAPrivateFilePrivate) {
  const TemporaryFolder folder;
  const std::string path = folder.Write("profile", "public");
  for (const Access access : {Access::kOwnerOnly, Access::kEveryone}) {
    WriteFileAtomically(path, "private", access);
    EXPECT_EQ(fs::status(path).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  }
}

TEST(Files, LeavesTheOldFileAndNoLitterWhenSpaceRunsOut) {
  const TemporaryFolder folder;
  const std::string path = folder.Write("model", "old");
  rlimit usual{};
  getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{100, usual.rlim_max};
  const auto handler = std::signal(SIGXFSZ, SIG_IGN);
  setrlimit(RLIMIT_FSIZE, &small);
  const auto error = testing::ErrorOf([&] { WriteFileAtomically(path, std::string(1000, 'x')); });
  setrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, handler);
  EXPECT_EQ(error, path + ": cannot write: file too large");
  EXPECT_EQ(ReadFile(path), "old");
  EXPECT_EQ(CountFiles(folder), 1);
}

TEST(Files, WritesThroughLinksAndPipes) {
  const TemporaryFolder folder;
  fs::create_symlink("real", folder.Path("link"));
  WriteFileAtomically(folder.Path("link"), "linked");
  EXPECT_EQ(ReadFile(folder.Path("real")), "linked");

  const std::string pipe = folder.Path("pipe");
  ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
  const Descriptor reader(open(pipe.c_str(), O_RDONLY | O_NONBLOCK));
  WriteFileAtomically(pipe, "piped");
  std::string bytes(9, ' ');
  bytes.resize(ReadSome(reader, bytes.data(), bytes.size(), pipe));
  EXPECT_EQ(bytes, "piped");
}

TEST(Files, NamesTheFileAndTheCause) {
  const TemporaryFolder folder;
  EXPECT_ERROR(ReadFile(folder.Path("x")), "/x: cannot read: no such file");
  EXPECT_ERROR(ReadFile(folder.Path()), "is a folder");
  EXPECT_ERROR(WriteFileAtomically(folder.Path(), ""), "it is a folder");
  EXPECT_ERROR(CheckWritable(folder.Write("file", "") + "/x"), "cannot write: not a directory");
  fs::resize_file(folder.Path("file"), kLargestFile + 1);
  EXPECT_ERROR(ReadFile(folder.Path("file")), "limit of 2 GiB");
}

TEST(Binary, StoresLittleEndianAndReadsBack) {
  BinaryWriter out;
  out.Int(258);
  out.String("ab");
  out.Float(1);
  EXPECT_EQ(out.bytes(), "\2\1\0\0\2\0\0\0ab\0\0\x80\x3F"s);
  out.Strings({"", "é"});
  out.Array(std::vector{-1, 7});
  out.Floats(Matrix(2, 3, 0.5F));

  BinaryReader in(out.bytes(), "f");
  EXPECT_EQ(in.Int(0, 258), 258);
  EXPECT_EQ(in.String(), "ab");
  EXPECT_EQ(in.Float(), 1);
  EXPECT_THAT(in.Strings(), ElementsAre("", "é"));
  EXPECT_THAT(in.Array<int>(), ElementsAre(-1, 7));
  EXPECT_EQ(in.Floats(), Matrix(2, 3, 0.5F));
  EXPECT_TRUE(in.AtEnd());
  EXPECT_ERROR(in.Int(), "f: the file is damaged: it ends too soon");
}

TEST(Binary, RefusesImpossibleValuesBeforeAllocating) {
  for (const int size : {-1, 1 << 30}) {
    BinaryWriter out;
    out.Int(size);
    out.Int(size);
    EXPECT_ERROR(BinaryReader(out.bytes(), "f").Strings(), "damaged");
    EXPECT_ERROR(BinaryReader(out.bytes(), "f").Array<double>(), "damaged");
    EXPECT_ERROR(BinaryReader(out.bytes(), "f").Floats(), "damaged");
    EXPECT_ERROR(BinaryReader(out.bytes(), "f").Int(0, 9), "out of range");
  }
  BinaryWriter out;
  out.Floats(Matrix(1, 1, NAN));
  EXPECT_ERROR(BinaryReader(out.bytes(), "f").Floats(), "not a number");
}

std::string SmallModel() {
  ArchiveWriter out("model", 2);
  BinaryWriter& first = out.Section("a");
  out.Section("b").String("text");
  first.Int(7);
  return out.Bytes();
}

TEST(Archive, HasTheDocumentedLayout) {
  // The last four bytes are from Python's zlib.crc32.
  EXPECT_EQ(ArchiveWriter("m", 1).Bytes(),
            "\x89meant\r\n\1\0\0\0m\1\0\0\0\0\0\0\0\x3E\x0A\xEA\xA6"s);
}

TEST(Archive, GivesItsSectionsByName) {
  const std::string bytes = SmallModel();
  const ArchiveReader in(bytes, "f", "model", 3);
  EXPECT_EQ(in.version(), 2);
  EXPECT_EQ(in.Section("b").String(), "text");
  EXPECT_EQ(in.Section("a").Int(), 7);
  EXPECT_FALSE(in.Has("c"));
  EXPECT_ERROR(in.Section("c"), "damaged");
}

TEST(Archive, TellsForeignFromMistakenFromNewer) {
  const std::string bytes = SmallModel();
  EXPECT_ERROR(ArchiveReader("", "f", "model", 2), "f: is empty");
  EXPECT_ERROR(ArchiveReader("RIFF", "f", "model", 2), "f: is not a model made by meant");
  EXPECT_ERROR(ArchiveReader(bytes, "f", "profile", 2), "f: is a model, not a profile");
  EXPECT_ERROR(ArchiveReader(bytes, "f", "model", 1), "newer meant");
}

TEST(Archive, CallsEveryCutAndEveryFlippedBitDamage) {
  const std::string bytes = SmallModel();
  for (std::size_t i = 1; i < bytes.size(); ++i) {
    EXPECT_ERROR(ArchiveReader(bytes.substr(0, i), "f", "model", 2), "damaged");
    for (int bit = 0; bit < 8; ++bit) {
      std::string flipped = bytes;
      flipped[i] = static_cast<char>(flipped[i] ^ 1 << bit);
      EXPECT_ERROR(ArchiveReader(flipped, "f", "model", 2), i < 6 ? "not a model" : "damaged");
    }
  }
}

}  // namespace
}  // namespace meant
