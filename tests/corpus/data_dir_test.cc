#include "meant/corpus/data_dir.h"

#include <filesystem>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

class DataDirectory : public ::testing::Test {
 protected:
  void Put(const std::string& name, const std::string& bytes = "") const {
    WriteFileAtomically(folder_.Path(name), bytes);
  }
  std::vector<Recording> Read() { return ReadDataDirectory(folder_.Path(), options_, reporter_); }
  /// Each recording as "id|speaker|file|words".
  std::vector<std::string> Rows() {
    std::vector<std::string> rows;
    for (const Recording& each : Read()) {
      const std::string file = each.audio.path.substr(folder_.Path().size());
      rows.push_back(Join({each.id, each.speaker, file, Join(each.words, " ")}, "|"));
    }
    return rows;
  }

  const testing::TemporaryFolder folder_;
  testing::NoteCollector reporter_;
  DataOptions options_{true, false};
};

TEST_F(DataDirectory, KeepsTheOrderOfWavScpAndNeedsNoSpeakers) {
  Put("wav.scp", "b b.wav\na a.wav\n");
  Put("text", "a Yes, please.\nb no\n");
  EXPECT_THAT(Rows(), ElementsAre("b||b.wav|no", "a||a.wav|Yes, please."));
  EXPECT_EQ(Read()[0].origin, folder_.Path("text:2"));
  Put("spk2utt", "s1 a b\n");
  EXPECT_EQ(Read()[0].speaker, "s1");
  Put("utt2spk", "a s2\nb s3\n");
  options_.need_transcripts = false;
  EXPECT_THAT(Rows(), ElementsAre("b|s3|b.wav|", "a|s2|a.wav|"));
  Put("utt2spk", "a s2\n");
  EXPECT_EQ(Read()[0].speaker, "");
  EXPECT_THAT(reporter_.notes(),
              ElementsAre(HasSubstr("utt2spk: gives no speaker for 1 recording")));
}

TEST_F(DataDirectory, NamesAndSkipsWhatDoesNotPairUp) {
  Put("wav.scp", "a a.wav\nb b.wav\nc c.wav\n");
  Put("text", "a yes\nc\nd no\n");
  EXPECT_THAT(Rows(), ElementsAre("a||a.wav|yes"));
  EXPECT_THAT(reporter_.notes(), ElementsAre(HasSubstr("wav.scp:2: b has no transcript"),
                                             HasSubstr("text:2: the transcript of c is empty"),
                                             HasSubstr("text:3: d has no recording")));
}

TEST_F(DataDirectory, FindsFilesWithOddNames) {
  options_.need_transcripts = false;
  const std::string decomposed = "cafe\u0301/9\u202FAM.wav";
  Put("it's  a \"take\".wav");
  Put("sub/x y.wav");
  Put(decomposed);
  Put("wav.scp", "a it's  a \"take\".wav\nb \"sub\\x y.wav\"\nc " + decomposed);
  EXPECT_THAT(Rows(),
              ElementsAre("a||it's  a \"take\".wav|", "b||sub/x y.wav|", "c||" + decomposed + "|"));
}

TEST_F(DataDirectory, FindsAFileWithBothABackslashAndADecomposedAccent) {
  options_.need_transcripts = false;
  Put("a\\cafe\u0301.wav");
  Put("b/cafe\u0301.wav");
  Put("wav.scp", "a a\\cafe\u0301.wav\nb b\\cafe\u0301.wav");
  EXPECT_THAT(Rows(), ElementsAre("a||a\\cafe\u0301.wav|", "b||b/cafe\u0301.wav|"));
}

TEST_F(DataDirectory, TakesItsWordsFromHtkLabels) {
  Put("a.wav");
  Put("words.mlf", "#!MLF!#\n\"*/a.lab\"\nlisted\n.\n");
  EXPECT_THAT(Rows(), ElementsAre("a||a.wav|listed"));
  Put("a.lab", "0 2000000 sil\n2000000 5000000 beside\n");
  EXPECT_THAT(Rows(), ElementsAre("a||a.wav|beside"));
  Put("a.lab", "10 20 thirty\n");
  EXPECT_THAT(Rows(), ElementsAre("a||a.wav|10 20 thirty"));
  Put("wav.scp", "a a.wav\n");
  EXPECT_THAT(Rows(), ElementsAre("a||a.wav|listed"));
}

TEST_F(DataDirectory, LooksBesideWavScpAndThenFromTheWorkingDirectory) {
  Put("data/wav.scp", "a both.wav\nb here.wav\n");
  for (const char* name : {"data/both.wav", "both.wav", "here.wav"}) Put(name);
  const auto usual = std::filesystem::current_path();
  std::filesystem::current_path(folder_.Path());
  const std::vector<Recording> recordings = ReadDataDirectory("data", {}, reporter_);
  std::filesystem::current_path(usual);
  EXPECT_EQ(recordings[0].audio.path, "data/both.wav");
  EXPECT_EQ(recordings[1].audio.path, "here.wav");
}

TEST_F(DataDirectory, TakesSegments) {
  Put("wav.scp", "long long.wav\n");
  Put("segments", "b long 2.5 -1\na long 0 2.5\n");
  Put("text", "a yes\nb no\n");
  EXPECT_THAT(Rows(), ElementsAre("b||long.wav|no", "a||long.wav|yes"));
  EXPECT_EQ(Read()[0].audio.start_seconds, 2.5);
  EXPECT_FALSE(Read()[0].audio.end_seconds);
  EXPECT_EQ(Read()[1].audio.end_seconds, 2.5);
  Put("segments", "a long 3 2\n");
  EXPECT_ERROR(Read(), "segments:1: a segment must start");
  Put("segments", "a short 0 2\n");
  EXPECT_ERROR(Read(), "segments:1: \"short\" is not in wav.scp");
}

TEST_F(DataDirectory, AcceptsCommandsOnlyWhenAllowed) {
  Put("wav.scp", "a flac -dc a.flac |\n");
  EXPECT_ERROR(Read(), "wav.scp:1: this entry is a shell command");
  EXPECT_ERROR(Read(), "--allow-commands");
  options_ = {false, true};
  EXPECT_TRUE(Read()[0].audio.is_command);
  EXPECT_EQ(Read()[0].audio.path, "flac -dc a.flac");
}

TEST_F(DataDirectory, NamesEachFault) {
  EXPECT_ERROR(ReadDataDirectory(folder_.Path("gone"), options_, reporter_), "gone: cannot list");
  EXPECT_ERROR(Read(), "neither a wav.scp nor any recordings");
  Put("wav.scp", "a\n");
  EXPECT_ERROR(Read(), "wav.scp:1: expected an id and an audio file");
  Put("wav.scp", "a a.wav\n\na b.wav\n");
  EXPECT_ERROR(Read(), "wav.scp:3: the id \"a\" is also on line 1");
  Put("wav.scp", "a a.wav\n");
  EXPECT_ERROR(Read(), "text: cannot read");
  Put("text", "a x\na y\n");
  EXPECT_ERROR(Read(), "text:2: the id \"a\"");
  Put("text", "b x\n");
  EXPECT_ERROR(Read(), "none of its recordings has a transcript");
}

TEST_F(DataDirectory, MayBeAFolderOfRecordings) {
  for (const char* name : {"b 2.WAV", "a.m4a", "lone.mp3", "._a.m4a", "notes.pdf", "mute.wav"}) {
    Put(name);
  }
  Put("sub/c.take", "fLaC");
  Put("a.lab", "one");
  Put("b 2.TXT", "two\r\nlines");
  Put("sub/c.take.txt", "three");
  Put("mute.txt", "\n");
  Put("stray.txt", "four");
  EXPECT_THAT(Rows(), ElementsAre("a||a.m4a|one", "b_2||b 2.WAV|two lines", "c||sub/c.take|three"));
  EXPECT_THAT(reporter_.notes(), ElementsAre(HasSubstr("lone.mp3: no .txt or .lab"),
                                             HasSubstr("mute.txt: the transcript is empty"),
                                             HasSubstr("stray.txt: no recording")));
}

TEST_F(DataDirectory, KeepsTheIdsOfAFolderApart) {
  options_.need_transcripts = false;
  Put("x/1.wav");
  Put("y/1.wav");
  EXPECT_THAT(Rows(), ElementsAre("x_1||x/1.wav|", "y_1||y/1.wav|"));
  Put("y/1.mp3");
  EXPECT_ERROR(Read(), "y/1.wav: would have the same id as");
}

TEST(RecordingFromFile, IsNamedByItsStem) {
  EXPECT_EQ(RecordingFromFile("a/my cafe\u0301 v1.2.wav").id, "my_café_v1.2");
}

TEST_F(DataDirectory, TakesItsTextFromATableOfAnyUsualShape) {
  Put("clips/a.wav");
  Put("clips/b c.mp3");
  const std::vector<std::pair<const char*, const char*>> tables{
      {"metadata.csv", "a|\"No, 2|\"No, two\nb c|Yes\" it is|Yes\" it is\n"},
      {"metadata.csv",
       "\xEF\xBB\xBF"
       "file_name;transcription\r\nclips/a.wav;\"\"\"No, two\"\r\nclips\\b c.mp3;Yes\" it is\r\n"},
      {"metadata.txt", "CLIPS/A.WAV|\"No, two|0\nclips/b c.mp3|Yes\" it is|0\n"},
      {"train_manifest.json", R"({"audio_filepath": "/old/a.wav", "text": "\"No, two"})"
                              "\n"
                              R"({"audio_filepath": "/old/b c.mp3", "text": "Yes\" it is"})"},
      {"validated.tsv",
       "path\tsentence_id\tsentence\tup_votes\na.mp3\tf0\t\"No, two\t2\nb c.mp3\tf1\tYes\" it "
       "is\t\n"},
      {"metadata.jsonl", R"({"file_name": "clips/a.wav", "text": "\"No, two"})"
                         "\n"
                         R"({"file_name": "clips/b c.mp3", "text": "Yes\" it is"})"}};
  Put("invalidated.tsv", "path\tsentence\na.mp3\twrong\n");
  for (const auto& [name, bytes] : tables) {
    Put(name, bytes);
    EXPECT_THAT(Rows(), ElementsAre("a||clips/a.wav|\"No, two", "b_c||clips/b c.mp3|Yes\" it is"))
        << bytes;
    std::filesystem::remove(folder_.Path(name));
  }
  EXPECT_THAT(reporter_.notes(), ElementsAre());
  Put("metadata.csv", "a|No|anna\nb c|Yes it is|anna\n");
  EXPECT_ERROR(Rows(), "metadata.csv:1: several columns hold words");
  Put("metadata.csv", "speaker,file,text\nAnna B,a.wav,Yes, 1,000 or 2, 3,,\nAnna B,gone.wav,No\n");
  EXPECT_THAT(Rows(), ElementsAre("a|Anna_B|clips/a.wav|Yes, 1,000 or 2, 3"));
  EXPECT_THAT(reporter_.notes(),
              ElementsAre(HasSubstr("metadata.csv:3: \"gone.wav\" has no recording"),
                          HasSubstr("b c.mp3: no table lists it")));
  Put("metadata.csv", "file,text\na.wav,Room 2, 100 people\n");
  EXPECT_THAT(Rows(), ElementsAre("a||clips/a.wav|Room 2, 100 people"));
}

TEST_F(DataDirectory, TellsApartNamesInATableThatDifferOnlyInCase) {
  Put("clips/a.wav");
  Put("clips/A.wav");
  Put("metadata.csv", "A|big\na|small\n");
  EXPECT_THAT(Rows(), ElementsAre("A||clips/A.wav|big", "a||clips/a.wav|small"));
}

TEST_F(DataDirectory, ReadsEuphoniasFoldersAndTextGrids) {
  for (const char* name : {"1/recording.wav", "2/recording.wav", "x.wav"}) Put(name);
  Put("1/phrase.txt", "one");
  Put("2/phrase.txt", "two");
  Put("x.TextGrid",
      "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n0\n2\n<exists>\n3\n"
      "\"TextTier\"\n\"bell\"\n0\n2\n1\n0.5\n\"ding\"\n"
      "\"IntervalTier\"\n\"anna - phones\"\n0\n2\n1\n0\n2\n\"S EY\"\n"
      "item [3]:\n class = \"IntervalTier\"\n name=\"anna\"\n xmin = 0 ! 5\n xmax = 2\n intervals: "
      "size = 2\n"
      "intervals [1]:\n xmin = 0\n xmax = 1e-1\n text = \"sil\"\n 0.1 2 \"say\n\"\"3\"\"\"\n");
  EXPECT_THAT(Rows(), ElementsAre("1_recording||1/recording.wav|one",
                                  "2_recording||2/recording.wav|two", "x||x.wav|say \"3\""));
  Put("x.TextGrid",
      "\"ooTextFile\" \"TextGrid\" 0 2 <exists> 1 \"IntervalTier\" \"words\" 0 2 1e18");
  EXPECT_ERROR(Read(), "x.TextGrid: the TextGrid is cut short");
}

TEST_F(DataDirectory, FollowsLinksToFoldersOnceEach) {
  const testing::TemporaryFolder elsewhere;
  elsewhere.Write("b.wav", "");
  Put("z/a.wav");
  options_.need_transcripts = false;
  std::filesystem::create_directory_symlink(elsewhere.Path(), folder_.Path("linked"));
  std::filesystem::create_directory_symlink("z", folder_.Path("again"));
  std::filesystem::create_directory_symlink("../..", folder_.Path("z/up"));
  EXPECT_THAT(Rows(), ElementsAre("b||linked/b.wav|", "a||z/a.wav|"));
  EXPECT_THAT(reporter_.notes(), ElementsAre(HasSubstr("again: this link leads back"),
                                             HasSubstr("up: this link leads back")));
}

TEST_F(DataDirectory, ReadsOneChannelOfOneRecordingOfAnArchive) {
  const std::string other = FormatWav({{9, 9}, 8000});
  std::string stereo = FormatWav({{1, 2, 3, 4, 5, 6}, 8000});
  stereo[22] = 2;  // channels
  stereo[32] = 4;  // bytes a frame
  Put("all.ark", "o " + other + "r " + stereo + "p " + other);
  Put("wav.scp", "r all.ark:" + std::to_string(other.size() + 4) + "\n");
  Put("segments", "right r 0 -1 1\nthird r 0 -1 2\n");
  options_.need_transcripts = false;
  BinaryWriter out;
  Read()[0].audio.Write(out);
  BinaryReader stored(out.bytes(), "f");
  EXPECT_THAT(ReadAudio(AudioSource::Read(stored)).samples, ElementsAre(2, 4, 6));
  EXPECT_ERROR(ReadAudio(Read()[1].audio), "has 2 channels, so none has the number 2");
}

}  // namespace
}  // namespace meant
