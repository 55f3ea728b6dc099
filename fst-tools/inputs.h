// The flags that several subcommands share, with their defaults.
#pragma once

#include <string>
#include <vector>

#include "command.h"
#include "meant/common.h"
#include "meant/corpus/data_dir.h"
#include "meant/hmm/default_models.h"

namespace meant::cli {

/// The default of --pretrained.
constexpr const char* kPretrainedVariable = "MEANT_PRETRAINED";

constexpr const char* kLanguageHelp = "the language, such as es or pt-BR (default: English)";

/// --data DIR, or audio files as arguments.
struct RecordingFlags {
  explicit RecordingFlags(Flags& flags, bool need_transcripts);
  std::vector<Recording> Read(const std::vector<std::string>& audio_files,
                              Reporter& reporter) const;

  std::string data;
  DataOptions options;
  bool noise_reference = false;
};

/// For the installed API. `reporter` must outlive it.
Listener ListenerFor(Reporter& reporter);

/// The value of --lambda, if it was given.
std::optional<float> ParseLambda(const std::string& text);

}  // namespace meant::cli
