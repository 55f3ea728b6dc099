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
#include "meant/corpus/file_ids.h"
#include "meant/corpus/htk_labels.h"
#include "meant/corpus/text_grid.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

bool IsPlainTranscript(const std::string& file) { return IsAmong(ExtensionOf(file), ".txt .lab"); }
bool IsTextGrid(const std::string& file) { return ExtensionOf(file) == ".textgrid"; }

/// The name counts as well as the content, so that an empty or damaged recording gets reported.
bool IsAudio(const std::string& file) {
  // Photos share M4A's container.
  if (IsAmong(ExtensionOf(file), ".heic .heif .avif") || IsPlainTranscript(file)) return false;
  return HasAudioExtension(file) || LooksLikeAudio(file);
}

/// Sorted, and without hidden files and folders. Each folder is listed once: under its own name, if
/// it is inside `top`, and else under that of the first link to it.
std::vector<std::string> ListFiles(const std::string& top, Reporter& reporter) {
  std::vector<fs::path> files;
  std::set<fs::path> folders{top}, links, listed;
  try {
    const std::string inside_top = fs::canonical(top) / "";
    while (!folders.empty() || !links.empty()) {
      std::set<fs::path>& next = folders.empty() ? links : folders;
      const fs::path folder = next.extract(next.begin()).value(), real = fs::canonical(folder) / "";
      const bool is_above = real != inside_top && StartsWith(inside_top, real.native());
      if (is_above || !listed.insert(real).second) {
        reporter.Note(folder.string() +
                      ": this link leads back to files that are read already; not followed");
        continue;
      }
      for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
        if (StartsWith(entry.path().filename().native(), ".")) continue;
        if (IsFolder(entry.path())) {
          (entry.is_symlink() ? links : folders).insert(entry);
        } else if (entry.is_symlink() && !Exists(entry.path()) &&
                   !HasAudioExtension(entry.path())) {
          reporter.Note(entry.path().string() + ": this link leads nowhere; skipped");
        } else {
          files.push_back(entry);
        }
      }
    }
  } catch (const fs::filesystem_error& error) {
    throw InputError(error.path1().empty() ? top : error.path1().string(),
                     "cannot list the files: " + SystemMessage(error.code().value()));
  }
  std::sort(files.begin(), files.end());
  return {files.begin(), files.end()};
}

void MakeIdsUnique(std::vector<Recording>& recordings, Faults* faults) {
  TellApartByFolders(recordings);
  std::map<std::string, std::string> files;
  for (Recording& recording : std::exchange(recordings, {})) {
    const std::string& file = recording.audio.path;
    Tolerate(faults, [&] {
      const auto [other, is_new] = files.emplace(recording.id, file);
      if (is_new) return recordings.push_back(std::move(recording));
      throw InputError(file, "would have the same id as " + other->second + "; rename or move one");
    });
  }
}

void ReadTranscript(const std::string& file, Recording& recording, Reporter& reporter) {
  TextReader in(file);
  std::optional<std::vector<std::string>> labels;
  if (IsTextGrid(file)) labels = ReadTextGridWords(in, reporter);
  if (ExtensionOf(file) == ".lab") labels = ReadTimedLabels(in);
  if (labels) {
    recording.origin = file;
    recording.words = std::move(*labels);
    return;
  }
  for (in.Rewind(); in.Next();) {
    if (recording.origin.empty()) recording.origin = in.Where();
    recording.words.insert(recording.words.end(), in.fields().begin(), in.fields().end());
  }
}

std::string WithoutExtension(fs::path file) { return CleanLine(file.replace_extension().string()); }

/// Keeps the recordings that have a transcript: take.txt, take.wav.txt or, as in Project Euphonia,
/// the folder's phrase.txt; or else take.TextGrid.
std::vector<Recording> AttachTranscriptsBeside(std::vector<Recording> recordings,
                                               const std::vector<std::string>& files,
                                               Reporter& reporter, Faults* faults) {
  std::map<std::string, std::string> transcripts, grids;
  for (const std::string& file : files) {
    if (IsTextGrid(file)) grids.emplace(WithoutExtension(file), file);
    if (!IsPlainTranscript(file)) continue;
    const auto [place, is_new] = transcripts.emplace(WithoutExtension(file), file);
    if (!is_new) {
      reporter.Note(place->second + ": not read, because there is also " + file + "; remove one");
      place->second = file;  // .txt, which sorts after .lab
    }
  }

  std::vector<Recording> kept;
  for (Recording& recording : recordings) {
    const fs::path audio = recording.audio.path;
    auto transcript = transcripts.extract(WithoutExtension(audio));
    if (!transcript) transcript = transcripts.extract(CleanLine(audio.string()));
    if (!transcript && FoldCase(audio.stem().string()) == "recording")
      transcript = transcripts.extract(WithoutExtension(audio.parent_path() / "phrase.txt"));
    if (!transcript) transcript = grids.extract(WithoutExtension(audio));
    if (!transcript) {
      Skip(faults, reporter, audio.string() + ": no .txt or .lab transcript is beside it",
           "add one");
      continue;
    }
    Tolerate(faults, [&] {
      ReadTranscript(transcript.mapped(), recording, reporter);
      if (!recording.words.empty()) return kept.push_back(std::move(recording));
      Skip(faults, reporter, transcript.mapped() + ": the transcript is empty",
           "type what was said");
    });
  }
  for (const auto& [name, file] : transcripts)
    Skip(faults, reporter, file + ": no recording is beside it", "add one, or move this file");
  return kept;
}

}  // namespace

Recording RecordingFromFile(const std::string& path) {
  Recording recording;
  recording.id = ToId(fs::path(path).stem().string());
  recording.audio.path = path;
  return recording;
}

void TellApartByFolders(std::vector<Recording>& recordings) {
  const std::vector<std::string> ids = WithFoldersIfAlike(
      MapEach(recordings, [](const Recording& each) { return each.id; }),
      MapEach(recordings, [](const Recording& each) { return each.audio.path; }));
  for (int n = 0; n < Size(ids); ++n) recordings[n].id = ids[n];
}

std::vector<Recording> ReadAudioFolder(const std::string& path, const DataOptions& options,
                                       Reporter& reporter, Faults* faults) {
  const std::vector<std::string> files = ListFiles(path, reporter);
  std::vector<Recording> recordings;
  std::set<std::string> stems;
  for (const std::string& file : files) {
    if (!IsAudio(file)) continue;
    recordings.push_back(RecordingFromFile(file));
    stems.insert({WithoutExtension(file), CleanLine(file)});
  }
  if (recordings.empty()) throw InputError(path, "holds neither a wav.scp nor any recordings");
  MakeIdsUnique(recordings, faults);
  if (!options.need_transcripts) return recordings;

  // A transcript beside a recording wins over a list, which may be some program's output; but a
  // list wins over TextGrids, which may be an aligner's.
  const auto has = [&](const auto& test) { return std::any_of(files.begin(), files.end(), test); };
  if (!has([&](auto& file) {
        return IsPlainTranscript(file) && stems.count(WithoutExtension(file)) > 0;
      })) {
    if (const std::string text = TranscriptFileIn(path); !text.empty())
      return AttachTranscripts(text, std::move(recordings), reporter, faults);
    const std::vector<std::string> tables = MetadataAmong(files);
    const auto is_other_text = [](auto& file) {
      return IsTextGrid(file) || EndsWith(file, "/phrase.txt");
    };
    if (!tables.empty() && (fs::path(tables[0]).stem() == "metadata" || !has(is_other_text)))
      return AttachMetadata(tables, std::move(recordings), reporter, faults);
  }
  return AttachTranscriptsBeside(std::move(recordings), files, reporter, faults);
}

}  // namespace meant
