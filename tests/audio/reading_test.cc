#include <sndfile.h>
#include <unistd.h>

#include <array>
#include <cstdlib>

#include "meant/audio/audio.h"
#include "meant/audio/live.h"
#include "meant/base/files.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant {
namespace {

using namespace std::string_literals;
using testing::LargestDifference;
using testing::Middle;
using testing::Tone;

constexpr int kWav16 = SF_FORMAT_WAV | SF_FORMAT_PCM_16;
constexpr int kMp3 = SF_FORMAT_MPEG | SF_FORMAT_MPEG_LAYER_III;

struct Format {
  int code;
  /// The largest error in a sample.
  float tolerance;
};

constexpr std::array<Format, 17> kFormats{{
    {kWav16, 1},
    {SF_FORMAT_WAV | SF_FORMAT_PCM_U8, 257},
    {SF_FORMAT_WAV | SF_FORMAT_PCM_24, 0.01F},
    {SF_FORMAT_WAV | SF_FORMAT_PCM_32, 0.01F},
    {SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0},
    {SF_FORMAT_WAV | SF_FORMAT_ULAW, 260},
    {SF_FORMAT_WAV | SF_FORMAT_ALAW, 260},
    {SF_FORMAT_WAVEX | SF_FORMAT_PCM_24, 0.01F},
    {SF_FORMAT_RF64 | SF_FORMAT_PCM_16, 1},
    {SF_FORMAT_AIFF | SF_FORMAT_PCM_16, 1},
    {SF_FORMAT_CAF | SF_FORMAT_PCM_16, 1},
    {SF_FORMAT_AU | SF_FORMAT_PCM_16, 1},
    {SF_FORMAT_NIST | SF_FORMAT_PCM_16, 1},
    {SF_FORMAT_FLAC | SF_FORMAT_PCM_16, 1},
    {SF_FORMAT_OGG | SF_FORMAT_VORBIS, 2000},
    {SF_FORMAT_OGG | SF_FORMAT_OPUS, 4000},
    {kMp3, 2000},
}};

class Reading : public ::testing::Test {
 protected:
  /// The name is the same for every format, so only the content can tell.
  std::string Save(const Audio& interleaved, int format, int channels = 1) const {
    std::string path = folder_.Path("café's \"take\" 1.wav");
    SF_INFO info{0, interleaved.sample_rate, channels, format, 0, 0};
    SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
    const std::vector<float> samples = testing::Scaled(interleaved, 1.0F / 32768).samples;
    sf_write_float(file, samples.data(), static_cast<sf_count_t>(samples.size()));
    sf_close(file);
    return path;
  }

  Audio ReadBytes(const std::string& bytes) const { return ReadAudio(folder_.Write("x", bytes)); }

  const testing::TemporaryFolder folder_;
  const Audio clean_ = Tone(3, 440, 8000);
};

TEST_F(Reading, GivesTheSameSoundFromEveryFormat) {
  for (const auto& [code, tolerance] : kFormats) {
    const Audio audio = ReadAudio(Save(clean_, code));
    EXPECT_EQ(audio.sample_rate, 16000);
    EXPECT_LE(LargestDifference(Middle(audio), Middle(clean_)), tolerance) << std::hex << code;
  }
}

TEST_F(Reading, NoticesThatAnyFormatIsCutShort) {
  for (const Format& format : kFormats) {
    const std::string bytes = ReadFile(Save(clean_, format.code));
    EXPECT_ERROR(ReadBytes(bytes.substr(0, bytes.size() * 4 / 5)), "cut short")
        << std::hex << format.code;
  }
}

TEST_F(Reading, MixesChannelsOfWhichOneIsSilent) {
  const Audio audio =
      ReadAudio(Save({{0, 200, 0, -400}, 8000}, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 2));
  EXPECT_THAT(audio.samples, ::testing::ElementsAre(100, -200));
}

TEST_F(Reading, TakesStreamedSizesAndExtraChunks) {
  WriteWav(folder_.Path("clean"), clean_);
  const std::string wav = ReadFile(folder_.Path("clean"));
  const auto expect_clean = [&](const std::string& bytes) {
    EXPECT_LE(LargestDifference(ReadBytes(bytes).samples, clean_.samples), 0.5);
  };
  for (const std::string& size : {"\0\0\0\0"s, "\xFF\xFF\xFF\xFF"s, "\0\xF0\xFF\x7F"s}) {
    const std::string streamed = std::string(wav).replace(4, 4, size).replace(40, 4, size);
    expect_clean(streamed);
    expect_clean(std::string(streamed).insert(12, "JUNK\3\0\0\0\0\0\0\0"s));
  }
  expect_clean(std::string(wav).insert(36, "FLLR\3\0\0\0\0\0\0\0"s));
  expect_clean(wav + "LIST\4\0\0\0INFO"s);
}

TEST_F(Reading, GoesPastASizeThatIsTooSmallButNotIntoTags) {
  const std::string tags(2000, 'x');
  for (const int encoding : {SF_FORMAT_PCM_16, SF_FORMAT_PCM_U8, SF_FORMAT_ULAW, SF_FORMAT_FLOAT}) {
    std::string wav = ReadFile(Save(clean_, SF_FORMAT_WAV | encoding));
    const std::vector<float> whole = ReadBytes(wav).samples;
    EXPECT_TRUE(ReadBytes(wav + "bext" + ToLittleEndian(2000, 4) + tags).samples == whole);
    EXPECT_TRUE(ReadBytes(wav + "ID3\4\0\0\0\0\x0F\x50"s + tags).samples == whole);
    const std::size_t at = wav.find("data") + 4;
    for (const int size : {4, 1001, 24000}) {
      wav.replace(at, 4, ToLittleEndian(size, 4)).replace(4, 4, ToLittleEndian(at - 4 + size, 4));
      EXPECT_TRUE(ReadBytes(wav).samples == whole) << encoding << ' ' << size;
    }
  }
  std::string rf64 = ReadFile(Save(clean_, SF_FORMAT_RF64 | SF_FORMAT_PCM_16));
  EXPECT_EQ(ReadBytes(rf64.replace(28, 8, ToLittleEndian(1000, 8))).seconds(), 3);
}

TEST_F(Reading, NamesWhatIsWrong) {
  EXPECT_ERROR(ReadAudio(folder_.Path("gone.wav")), "gone.wav: cannot read: no such file");
  EXPECT_ERROR(ReadBytes(""), "/x: is empty");
  EXPECT_ERROR(ReadBytes("these are only words\n"), "/x: is not audio");
  EXPECT_ERROR(ReadAudio(Save({{}, 16000}, kWav16)), "holds no samples");
  EXPECT_ERROR(ReadAudio(Save({{1, 2}, 5}, kWav16)), "sample rate of 5 Hz");
  EXPECT_ERROR(ReadAudio(Save({{1, NAN}, 8000}, SF_FORMAT_WAV | SF_FORMAT_FLOAT)), "not a number");
}

TEST_F(Reading, CutsOutASegment) {
  AudioSource source = Save(clean_, SF_FORMAT_FLAC | SF_FORMAT_PCM_16);
  source.start_seconds = 1.001;
  source.end_seconds = 2.5;
  const std::vector<float> expected(&clean_.samples[16016], &clean_.samples[40000]);
  EXPECT_LE(LargestDifference(ReadAudio(source).samples, expected), 1);
  source.end_seconds = 3.2;
  EXPECT_EQ(ReadAudio(source).samples.size(), 48000 - 16016);
  source.end_seconds = 9;
  EXPECT_ERROR(ReadAudio(source), "holds 3.00 s of audio, too little for the segment");
  source.start_seconds = 8;
  EXPECT_ERROR(ReadAudio(source), "too little for the segment");
}

/// Noise that comes and goes, so that an MP3's frames lend one another their bits.
Audio Bursts(int rate) {
  Audio audio{{}, rate};
  for (unsigned n = 0; n < 13; ++n) {
    audio = testing::Joined({audio, testing::Zeros(0.231, rate),
                             testing::Noisy(Tone(0.107, 200 + 90 * n, 6000, rate), 2000, n)});
  }
  return audio;
}

void ExpectSegmentsToBePartsOfTheWhole(const std::string& path) {
  const Audio whole = ReadAudio(path);
  const int length = Size(whole.samples), step = length / 23;
  ::testing::internal::CaptureStderr();
  for (int start = step; start + step <= length; start += step) {
    AudioSource source(path);
    source.start_seconds = static_cast<double>(start) / whole.sample_rate;
    source.end_seconds = static_cast<double>(start + step) / whole.sample_rate;
    const auto first = whole.samples.begin() + start;
    EXPECT_LE(LargestDifference(ReadAudio(source).samples, {first, first + step}), 1) << start;
  }
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
}

TEST_F(Reading, GivesASegmentAsItIsInTheWholeFile) {
  for (const Format& format : kFormats) {
    SCOPED_TRACE(format.code);
    ExpectSegmentsToBePartsOfTheWhole(Save(Bursts(48000), format.code));
  }
}

TEST_F(Reading, GivesAllOfWhatFfmpegCompressesAndItsSegments) {
  const std::string wav = Save(Bursts(44100), kWav16), path = folder_.Path("x");
  for (const char* form : {"mp3 -q:a 9", "mp3 -q:a 9 -write_xing 0", "wav -c:a libmp3lame -q:a 9",
                           "ogg -c:a libvorbis", "opus", "mp2"}) {
    SCOPED_TRACE(form);
    std::vector<std::string> command = SplitWords("ffmpeg -y -f "s + form);
    command.insert(command.begin() + 1, {"-i", wav});
    command.push_back(path);
    ChildProcess encoder(command, Descriptor());
    if (!encoder.started()) GTEST_SKIP() << "FFmpeg is not installed";
    ASSERT_TRUE(encoder.Wait());
    EXPECT_NEAR(ReadAudio(path).seconds(), 4.394, 0.06);
    ExpectSegmentsToBePartsOfTheWhole(path);
    AudioSource beyond(path);
    beyond.start_seconds = 8;
    EXPECT_ERROR(ReadAudio(beyond), "holds 4.");
  }
}

TEST_F(Reading, NoticesAHoleInAnMp3) {
  std::string bytes = ReadFile(Save(Bursts(16000), kMp3));
  EXPECT_ERROR(ReadBytes(bytes.replace(bytes.size() / 2, 2000, 2000, '\0')), "damaged");
}

TEST_F(Reading, RunsACommandOnlyIfItIsMarkedAsOne) {
  WriteWav(folder_.Path("clean"), clean_);
  AudioSource source("cat '" + folder_.Path("clean") + "'");
  EXPECT_ERROR(ReadAudio(source), "no such file");
  source.is_command = true;
  EXPECT_LE(LargestDifference(ReadAudio(source).samples, clean_.samples), 0.5);
  source.path += "; echo sorry >&2; false";
  EXPECT_ERROR(ReadAudio(source), "the command failed (sorry)");
}

TEST_F(Reading, GoesThroughFfmpegForVoiceMemos) {
  const std::string wav = Save(clean_, kWav16);
  for (const char* name : {"memo.m4a", "memo.aac", "memo.webm"}) {
    const std::string path = folder_.Path(name);
    ChildProcess encoder({"ffmpeg", "-i", wav, path}, Descriptor());
    if (!encoder.started()) GTEST_SKIP() << "FFmpeg is not installed";
    ASSERT_TRUE(encoder.Wait());
    AudioSource source(path);
    EXPECT_NEAR(ReadAudio(source).seconds(), 3, 0.15) << name;
    source.start_seconds = 1;
    source.end_seconds = 1.5;
    const Audio part = ReadAudio(source);
    EXPECT_EQ(part.seconds(), 0.5);
    EXPECT_NEAR(LargestDifference(part.samples, testing::Scaled(part, 0).samples), 8000, 800);
    const std::string bytes = ReadFile(path);
    EXPECT_ERROR(ReadBytes(bytes.substr(0, bytes.size() / 2)), "cut short") << name;
  }
}

TEST_F(Reading, TakesAllOfWhatFfmpegWritesToAPipe) {
  if (!ChildProcess({"ffmpeg", "-version"}, Descriptor()).started()) {
    GTEST_SKIP() << "FFmpeg is not installed";
  }
  // A loud start gives a variable-rate MP3 a first frame that is far larger than the rest.
  WriteWav(folder_.Path("in"), testing::Joined({testing::Noisy(Tone(0.2, 440, 0), 5000), clean_}));
  for (const char* form : {"wav", "wav -rf64 always", "aiff", "caf", "flac", "mp3 -q:a 2"}) {
    AudioSource source("ffmpeg -i '" + folder_.Path("in") + "' -f " + form + " -");
    source.is_command = true;
    EXPECT_NEAR(ReadAudio(source).seconds(), 3.2, 0.15) << form;
  }
}

TEST_F(Reading, DoesNotFollowAPlaylistToAnotherFile) {
  WriteWav(folder_.Path("other.wav"), clean_);
  EXPECT_ERROR(ReadBytes("ffconcat version 1.0\nfile other.wav\n"), "is not audio");
}

TEST_F(Reading, SaysWhatToInstallWithoutFfmpeg) {
  const char* usual = std::getenv("PATH");
  const std::string path = usual != nullptr ? usual : "";
  setenv("PATH", folder_.Path().c_str(), 1);
  EXPECT_ERROR(ReadBytes("\0\0\0\30ftypM4A \0\0\0\0"s), "M4A or MP4 file without FFmpeg; install");
  EXPECT_ERROR(ReadBytes("fLaC"), "this FLAC file is cut short");
  setenv("PATH", path.c_str(), 1);
}

TEST_F(Reading, WriteWavRoundsAndClips) {
  WriteWav(folder_.Path("x"), {{-1e6F, -1.6F, 1e6F}, 8000});
  EXPECT_THAT(ReadAudio(folder_.Path("x")).samples, ::testing::ElementsAre(-32768, -2, 32767));
}

std::vector<float> ReadLive(const std::string& path, int raw_sample_rate = 0) {
  AudioStream stream = OpenLiveAudio(OpenForReading(path), "live", raw_sample_rate);
  std::vector<float> samples;
  for (auto block = stream.Read(); !block.empty(); block = stream.Read()) {
    samples.insert(samples.end(), block.begin(), block.end());
  }
  return samples;
}

TEST_F(Reading, LiveGivesWhatTheWholeFileDoes) {
  for (const auto& [code, tolerance] : kFormats) {
    const int type = code & SF_FORMAT_TYPEMASK;
    const std::string path = Save(clean_, code, 2);
    if (type == SF_FORMAT_WAV || type == SF_FORMAT_WAVEX || type == SF_FORMAT_RF64) {
      EXPECT_TRUE(ReadLive(path) == ReadAudio(path).samples) << std::hex << code;
    } else {
      EXPECT_ERROR(ReadLive(path), "live: is not a WAV stream");
    }
  }
  EXPECT_ERROR(ReadLive(Save(clean_, SF_FORMAT_WAV | SF_FORMAT_IMA_ADPCM)), "compressed");
  EXPECT_ERROR(ReadLive(folder_.Write("x", "RIFF....WAVEfmt ")), "cut short");
}

TEST_F(Reading, LiveRunsPastTheDeclaredSizeButNotIntoTags) {
  const std::string wav = ReadFile(Save(clean_, kWav16));
  const std::vector<float> samples = ReadBytes(wav).samples;
  for (const std::string& size : {"\0\0\0\0"s, "\x40\1\0\0"s, "\xFF\xFF\xFF\xFF"s}) {
    EXPECT_TRUE(ReadLive(folder_.Write("x", std::string(wav).replace(40, 4, size))) == samples);
  }
  EXPECT_TRUE(ReadLive(folder_.Write("x", wav + "LIST\4\0\0\0INFO"s)) == samples);
  EXPECT_TRUE(ReadLive(folder_.Write("x", wav.substr(44)), 16000) == samples);
}

TEST(Live, GivesEachSampleAsSoonAsItIsWhole) {
  std::array<int, 2> ends{};
  ASSERT_EQ(pipe(ends.data()), 0);
  Descriptor writer(ends[1]);
  WriteAll(writer, std::string(12, '\0') + '\1', "pipe");
  AudioStream stream = OpenLiveAudio(Descriptor(ends[0]), "live", 8000);
  EXPECT_EQ(stream.Read().size(), 6);
  WriteAll(writer, "\1", "pipe");
  EXPECT_EQ(stream.Read()[0], 257);
  writer = Descriptor();
  EXPECT_TRUE(stream.Read().empty());
}

TEST_F(Reading, GoesOnThroughFilesThatWereJoined) {
  for (const int format : {kWav16, SF_FORMAT_OGG | SF_FORMAT_VORBIS, SF_FORMAT_OGG | SF_FORMAT_OPUS,
                           SF_FORMAT_FLAC | SF_FORMAT_PCM_16}) {
    std::string joined;
    for (const int rate : {16000, 16000, 48000})
      joined += ReadFile(Save(Tone(1, 440, 8000, rate), format));
    const Audio all = ReadAudio(folder_.Write("joined", joined));
    EXPECT_EQ(all.sample_rate, 16000) << format;
    EXPECT_NEAR(all.seconds(), 3, 0.01) << format;
  }
}

TEST_F(Reading, GoesOnPastAnyTagBetweenMp3Files) {
  const std::string part = ReadFile(Save(Tone(1, 440, 8000), kMp3));
  for (const std::string& tag : {"APETAGEX\xFF\xFB\x90"s + std::string(70000, 'x'),
                                 "TAG" + std::string(125, ' '), "ID3\4\0\0\0\0\0\2ab"s}) {
    // Only the first file is rid of its encoder's padding.
    EXPECT_NEAR(ReadBytes(part + tag + part + tag).seconds(), 2.1, 0.1) << tag.substr(0, 3);
  }
  EXPECT_ERROR(ReadBytes(part + ReadFile(Save(Tone(1, 440, 8000, 48000), kMp3))),
               "differ in their rate");
  EXPECT_ERROR(ReadBytes(part + ReadFile(Save(Tone(0.3, 440, 8000, 8000), kMp3)) + part),
               "differ in their rate");
}

TEST_F(Reading, FindsTheJoinsOfALongFileAnewWhenItChanges) {
  const std::string part = ReadFile(Save(Tone(40, 440, 8000), kWav16));
  for (const int parts : {2, 1, 3}) {
    std::string joined;
    for (int n = 0; n < parts; ++n) joined += part;
    const std::string path = folder_.Write("joined", joined);
    EXPECT_EQ(ReadAudio(path).seconds(), 40 * parts);
    EXPECT_EQ(ReadAudio(path).seconds(), 40 * parts);
  }
}

TEST_F(Reading, DoesNotLetOpposedChannelsCancel) {
  const Audio tone = Tone(3, 440, 8000);
  Audio stereo{{}, 16000};
  for (const float sample : tone.samples)
    stereo.samples.insert(stereo.samples.end(), {sample, -sample});
  EXPECT_EQ(ReadAudio(Save(stereo, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 2)).samples, tone.samples);
}

}  // namespace
}  // namespace meant
