#include <algorithm>
#include <filesystem>
#include <map>
#include <set>
#include <utility>

#include "meant/audio/container.h"
#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/data_layouts.h"
#include "meant/corpus/htk_labels.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

std::string ToId(const std::string& name) {
  std::string id = CleanLine(name);
  std::replace_if(
      id.begin(), id.end(), [](char c) { return c == ' ' || c == '\t' || c == '/'; }, '_');
  return id;
}

bool HasExtension(const fs::path& file, std::string_view list) {
  const std::string extension = FoldCase(file.extension().string());
  return !extension.empty() && list.find(extension + " ") != std::string_view::npos;
}

bool IsTranscript(const fs::path& file) { return HasExtension(file, ".txt .lab "); }

/// The name counts as well as the content, so that an empty or damaged recording gets reported.
bool IsAudio(const fs::path& file) {
  if (HasExtension(file, ".heic .heif .avif ")) return false;  // photos, in M4A's container
  return HasExtension(
             file, ".wav .flac .ogg .opus .mp3 .m4a .aac .webm .aif .aiff .caf .sph .au .w64 ") ||
         LooksLikeAudio(file.string());
}

/// Sorted, and without hidden files and folders.
std::vector<fs::path> ListFiles(const std::string& folder) {
  std::vector<fs::path> files;
  try {
    for (fs::recursive_directory_iterator entry(folder), end; entry != end; ++entry) {
      if (StartsWith(entry->path().filename().string(), ".")) {
        entry.disable_recursion_pending();
      } else if (!entry->is_directory()) {
        files.push_back(entry->path());
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError(error.path1().empty() ? folder : error.path1().string(),
                     "cannot list the files: " + SystemMessage(error.code().value()));
  }
  std::sort(files.begin(), files.end());
  return files;
}

/// Ids are stems. If two are the same, all of them get their subfolders in front.
void MakeIdsUnique(std::vector<Recording>& recordings, const std::string& folder) {
  std::set<std::string> stems;
  for (const Recording& recording : recordings) stems.insert(recording.id);
  if (stems.size() == recordings.size()) return;
  std::map<std::string, std::string> files;
  for (Recording& recording : recordings) {
    const std::string& file = recording.audio.path;
    recording.id = ToId(fs::path(file).lexically_relative(folder).replace_extension().string());
    const auto [other, is_new] = files.emplace(recording.id, file);
    if (!is_new) {
      throw InputError(file, "would have the same id as " + other->second + "; rename or move one");
    }
  }
}

void ReadTranscript(const fs::path& file, Recording& recording) {
  TextReader in(file.string());
  if (auto labels = HasExtension(file, ".lab ") ? ReadTimedLabels(in) : std::nullopt) {
    recording.origin = file;
    recording.words = std::move(*labels);
    return;
  }
  for (in.Rewind(); in.Next();) {
    if (recording.origin.empty()) recording.origin = in.Where();
    recording.words.insert(recording.words.end(), in.fields().begin(), in.fields().end());
  }
}

/// Keeps the recordings that have a transcript, named either take.txt or take.wav.txt.
std::vector<Recording> AttachTranscriptsBeside(std::vector<Recording> recordings,
                                               const std::vector<fs::path>& files,
                                               Reporter& reporter, Faults* faults) {
  const auto key = [](fs::path file) { return CleanLine(file.replace_extension().string()); };
  std::map<std::string, fs::path> transcripts;
  for (const fs::path& file : files) {
    if (!IsTranscript(file)) continue;
    const auto [place, is_new] = transcripts.emplace(key(file), file);
    if (!is_new) {
      reporter.Note(place->second.string() + ": not read, because there is also " + file.string() +
                    "; remove one");
      place->second = file;  // .txt, which sorts after .lab
    }
  }

  std::vector<Recording> kept;
  for (Recording& recording : recordings) {
    const std::string& audio = recording.audio.path;
    auto transcript = transcripts.extract(key(audio));
    if (!transcript) transcript = transcripts.extract(CleanLine(audio));
    if (!transcript) {
      Skip(faults, reporter, audio + ": no .txt or .lab transcript is beside it", "add one");
      continue;
    }
    Tolerate(faults, [&] {
      ReadTranscript(transcript.mapped(), recording);
      if (!recording.words.empty()) return kept.push_back(std::move(recording));
      Skip(faults, reporter, transcript.mapped().string() + ": the transcript is empty",
           "type what was said");
    });
  }
  for (const auto& [name, file] : transcripts) {
    Skip(faults, reporter, file.string() + ": no recording is beside it",
         "add one, or move this file");
  }
  return kept;
}

}  // namespace

Recording RecordingFromFile(const std::string& path) {
  Recording recording;
  recording.id = ToId(fs::path(path).stem().string());
  recording.audio.path = path;
  return recording;
}

std::vector<Recording> ReadAudioFolder(const std::string& path, const DataOptions& options,
                                       Reporter& reporter, Faults* faults) {
  const std::vector<fs::path> files = ListFiles(path);
  std::vector<Recording> recordings;
  for (const fs::path& file : files) {
    if (!IsTranscript(file) && IsAudio(file))
      recordings.push_back(RecordingFromFile(file.string()));
  }
  if (recordings.empty()) throw InputError(path, "holds neither a wav.scp nor any recordings");
  MakeIdsUnique(recordings, path);
  if (!options.need_transcripts) return recordings;
  const std::string text = TranscriptFileIn(path);
  // A transcript beside a recording wins over a list, which may be some program's output.
  std::set<fs::path> stems;
  for (const Recording& each : recordings)
    stems.insert(fs::path(each.audio.path).replace_extension());
  const auto is_beside = [&](fs::path file) {
    return IsTranscript(file) && stems.count(file.replace_extension()) > 0;
  };
  if (text.empty() || std::any_of(files.begin(), files.end(), is_beside)) {
    return AttachTranscriptsBeside(std::move(recordings), files, reporter, faults);
  }
  return AttachTranscripts(text, std::move(recordings), reporter, faults);
}

}  // namespace meant
