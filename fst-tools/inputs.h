// The flags that several subcommands share, with their defaults.
#pragma once

#include <string>
#include <vector>

#include "command.h"
#include "meant/acoustic/model.h"
#include "meant/corpus/data_dir.h"

namespace meant::cli {

/// --data DIR, or audio files as arguments.
struct RecordingFlags {
  explicit RecordingFlags(Flags& flags, bool need_transcripts);
  std::vector<Recording> Read(const std::vector<std::string>& audio_files,
                              Reporter& reporter) const;

  std::string data;
  DataOptions options;
};

/// The model at `path`; or, if that is empty, the default one for the recordings' bandwidth.
Model ModelFor(const std::string& path, const std::vector<Recording>& recordings);

/// The lexicon at `path`; or, if that is empty, CMUdict where it is installed and fits the model's
/// phones, and else the model's own.
Lexicon LexiconFor(const std::string& path, const Model& model, Reporter& reporter);

/// The value of --lambda, if it was given.
std::optional<float> ParseLambda(const std::string& text);

}  // namespace meant::cli
