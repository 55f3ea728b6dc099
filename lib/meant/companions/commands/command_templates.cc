#include "meant/companions/commands/command_templates.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "meant/audio/endpoints.h"
#include "meant/audio/stream.h"
#include "meant/audio/word_endpoints.h"
#include "meant/base/archive.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/language/written.h"

namespace meant {
namespace {

constexpr const char* kKind = "set of templates";
constexpr int kLongestTakeFrames =
    CommandTemplates::kLongestTakeSeconds * FrontEnd::kFramesPerSecond;
constexpr int kLongestRecordingSeconds = 120;
/// Kept beyond each endpoint. The relaxed ends of the search drop what is not needed.
constexpr double kMarginSeconds = 0.08;

/// The telephone band, which every microphone has. These settings are part of the format.
const FrontEnd& CommandFrontEnd(Analysis analysis) {
  MfccOptions options = MfccOptions::Kaldi(8000);
  options.num_cepstra = CommandTemplates::kCepstra;
  options.lifter = 24;
  options.low_hz = 100;
  options.dynamic_range_db = 55;
  static const Mfcc mfcc(options);
  static const FrontEnd each[]{
      {mfcc, {}, Analysis::kMfcc}, {mfcc, {}, Analysis::kPlp}, {mfcc, {}, Analysis::kLpc}};
  return each[static_cast<int>(analysis)];
}

Audio ReadShortAudio(const AudioSource& source) {
  AudioStream stream(source);
  return stream.ReadAll(
      kLongestRecordingSeconds * stream.sample_rate(),
      fmt::format("lasts over {} s, too long to be one command", kLongestRecordingSeconds));
}

Matrix ReadMatrix(BinaryReader& in, int least_rows, int most_rows, int cols) {
  constexpr float kLargest = 1e6F;
  Matrix matrix = in.Floats();
  in.Require(least_rows <= matrix.rows() && matrix.rows() <= most_rows && matrix.cols() == cols,
             "a matrix has the wrong size");
  in.Require(Every(matrix.values(), [](float value) { return std::abs(value) < kLargest; }),
             "a value is out of range");
  return matrix;
}

/// One line of output must stay one line.
bool IsPrintable(const std::string& words) {
  return !words.empty() && IsUtf8(words) &&
         std::none_of(words.begin(), words.end(), [](unsigned char byte) { return byte < ' '; });
}

}  // namespace

std::string CommandKey(std::string_view words) {
  std::string letters;
  for (const std::string& word : SplitWords(ReplaceAll(words, "-", " ")))
    letters += PlainSpelling(WithoutMarks(word));
  return letters;
}

std::string CommandTemplates::Bytes() const {
  ArchiveWriter archive(kKind, kFormatVersion);
  BinaryWriter& front_end = archive.Section("front end");
  front_end.Int(static_cast<int>(analysis));
  front_end.Floats(transform);
  BinaryWriter& out = archive.Section("commands");
  out.Int(Size(commands));
  for (const SpokenCommand& command : commands) {
    out.String(command.words);
    out.Float(command.threshold);
    out.Int(Size(command.takes));
    for (const CommandTake& take : command.takes) {
      out.Floats(take.cepstra);
      if (features) out.Floats(take.network_cepstra);
    }
  }
  if (features) features->Write(archive.Section("features"));
  return archive.Bytes();
}

CommandTemplates CommandTemplates::FromBytes(std::string_view bytes, const std::string& file) {
  const ArchiveReader archive(bytes, file, kKind, kFormatVersion);
  CommandTemplates templates;
  BinaryReader in = archive.Section("front end");
  templates.analysis = static_cast<Analysis>(in.Int(0, static_cast<int>(Analysis::kLpc)));
  templates.transform = ReadMatrix(in, kDimension, kDimension, kDimension + 1);

  if (archive.Has("features"))
    templates.features = SoundFeatures::Read(archive.Section("features"), archive.version());

  in = archive.Section("commands");
  templates.commands.resize(in.Int(1, kMostTakes));
  int takes_left = kMostTakes;
  for (SpokenCommand& command : templates.commands) {
    command.words = in.String();
    in.Require(IsPrintable(command.words), "a command has no printable name");
    command.threshold = in.Float();
    in.Require(command.threshold > 0 && std::isfinite(command.threshold),
               "a threshold is out of range");
    command.takes.resize(in.Int(1, takes_left));
    takes_left -= Size(command.takes);
    for (CommandTake& take : command.takes) {
      take.cepstra = ReadMatrix(in, 1, kLongestTakeFrames, kCepstra);
      if (templates.features)
        take.network_cepstra =
            ReadMatrix(in, 1, kLongestTakeFrames, templates.features->front_end.num_cepstra());
    }
  }
  return templates;
}

CommandTake CommandTemplates::Analyse(const AudioSource& source) const {
  return Analyse(ReadShortAudio(source), source.path);
}

CommandTake CommandTemplates::Analyse(Audio audio, const std::string& name) const {
  const FrontEnd& front_end = CommandFrontEnd(analysis);
  audio = Resample(TrimSilences(std::move(audio)), front_end.sample_rate());
  const SampleRange word = FindWord(audio);
  if (word.size() == 0 || !HasSpeech(audio)) return {};
  const auto margin = static_cast<std::size_t>(kMarginSeconds * audio.sample_rate);
  const float* samples = audio.samples.data();
  audio.samples = std::vector(samples + word.begin - std::min(word.begin, margin),
                              samples + std::min(word.end + margin, audio.samples.size()));
  if (audio.seconds() > CommandTemplates::kLongestTakeSeconds) {
    throw InputError(
        name, fmt::format("holds {:.0f} s of sound, and one command may last {} s",
                          std::ceil(audio.seconds()), CommandTemplates::kLongestTakeSeconds));
  }
  CommandTake take{front_end.Cepstra(audio),
                   features ? features->front_end.Cepstra(audio) : Matrix()};
  return features && take.network_cepstra.empty() ? CommandTake() : take;
}

}  // namespace meant
