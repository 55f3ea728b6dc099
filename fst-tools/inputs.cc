#include "inputs.h"

#include "meant/base/text.h"

namespace meant::cli {

RecordingFlags::RecordingFlags(Flags& flags, bool need_transcripts)
    : options{need_transcripts, false} {
  flags
      .Optional("data", "DIR", &data,
                need_transcripts
                    ? "a data directory, or a folder of audio with a .txt beside each file"
                    : "a data directory, or a folder of audio")
      .Switch("allow-commands", &options.allow_commands, "run the commands in wav.scp")
      .Switch("noise-reference", &noise_reference,
              "cancel the noise that the second channel hears");
}

std::vector<Recording> RecordingFlags::Read(const std::vector<std::string>& audio_files,
                                            Reporter& reporter) const {
  if (data.empty() == audio_files.empty()) {
    throw UsageError(options.need_transcripts ? "--data is required"
                                              : "give either --data or audio files");
  }
  std::vector<Recording> recordings;
  if (!data.empty()) recordings = ReadDataDirectory(data, options, reporter);
  for (const std::string& file : audio_files) recordings.push_back(RecordingFromFile(file));
  if (data.empty()) TellApartByFolders(recordings);
  for (Recording& recording : recordings) recording.audio.noise_reference = noise_reference;
  return recordings;
}

Listener ListenerFor(Reporter& reporter) {
  return {
      [&](const std::string& message) { reporter.Note(message); },
      [&](const std::string& task, int done, int total) { reporter.Progress(task, done, total); }};
}

std::optional<float> ParseLambda(const std::string& text) {
  if (text.empty()) return std::nullopt;
  const std::optional<double> lambda = ParseDouble(text);
  if (!lambda || *lambda < 0 || *lambda > 1)
    throw UsageError("--lambda takes a number from 0 to 1");
  return static_cast<float>(*lambda);
}

}  // namespace meant::cli
