// The parts of ReadDataDirectory.
#pragma once

#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"

namespace meant {

/// For a plain folder of recordings.
std::vector<Recording> ReadAudioFolder(const std::string& path, const DataOptions& options,
                                       Reporter& reporter, Faults* faults);

/// The file of a folder's transcripts: `text`, or else its only .mlf file, or else "".
std::string TranscriptFileIn(const std::string& folder);

/// Keeps the recordings that have words in `file`, and reports all that does not pair up.
std::vector<Recording> AttachTranscripts(const std::string& file, std::vector<Recording> recordings,
                                         Reporter& reporter, Faults* faults);

/// Those of a folder's files that are tables of its transcripts.
std::vector<std::string> MetadataAmong(const std::vector<std::string>& files);
/// As AttachTranscripts, from those tables.
std::vector<Recording> AttachMetadata(const std::vector<std::string>& tables,
                                      std::vector<Recording> recordings, Reporter& reporter,
                                      Faults* faults);

}  // namespace meant
