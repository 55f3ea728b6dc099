#pragma once

#include <string>
#include <vector>

#include "meant/audio/audio.h"
#include "meant/base/faults.h"

namespace meant {

struct Recording {
  /// Unique in its data directory, and free of spaces.
  std::string id;
  /// Empty if it is not known.
  std::string speaker;
  AudioSource audio;
  /// The transcript as it was typed, split at spaces. See language/transcripts.h.
  std::vector<std::string> words;
  /// The "file:line" of the transcript, for messages.
  std::string origin;
};

struct DataOptions {
  /// Reads transcripts, and reports and leaves out the recordings that have none.
  bool need_transcripts = false;
  /// Accepts entries of wav.scp that are shell commands. ReadAudio will run them.
  bool allow_commands = false;
};

/// Reads a Kaldi data directory, in the order of its `segments` or `wav.scp`; or else all the audio
/// in and below a folder, in order of path, with transcripts from a file beside each or from a
/// table. No audio is decoded. Throws InputError for a malformed line, or if no recording is left.
std::vector<Recording> ReadDataDirectory(const std::string& path, const DataOptions& options,
                                         Reporter& reporter, Faults* faults = nullptr);

/// Reads Kaldi's `text`, trn, CTM or an MLF into recordings with no audio; see transcript_files.h.
/// Throws InputError for a malformed line or a repeated id.
std::vector<Recording> ReadTranscripts(const std::string& path);

/// The same of a data directory. A Kaldi directory's `text` is enough: the audio need not be there.
std::vector<Recording> ReadTextOfFolder(const std::string& folder, Reporter& reporter);

/// The id is the file's stem, with _ for spaces.
Recording RecordingFromFile(const std::string& path);
/// For several of those; see WithFoldersIfAlike.
void TellApartByFolders(std::vector<Recording>& recordings);

}  // namespace meant
