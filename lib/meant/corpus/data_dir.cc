#include "meant/corpus/data_dir.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <unordered_map>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/data_layouts.h"
#include "meant/corpus/listed_files.h"
#include "meant/corpus/transcript_files.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

/// Reads a file whose lines each start with a different id. `parse` fills in the rest.
template <typename Parse>
std::vector<Recording> ReadTable(const fs::path& file, Faults* faults, const Parse& parse) {
  std::vector<Recording> rows;
  TextReader in(file.string());
  ForEachLine(in, faults, [&] {
    Recording row;
    row.id = in.fields()[0];
    row.origin = in.Where();
    parse(in, row);
    rows.push_back(std::move(row));
  });
  RequireDistinctIds(rows, faults);
  return rows;
}

std::unordered_map<std::string, Recording*> ById(std::vector<Recording>& rows) {
  std::unordered_map<std::string, Recording*> index;
  for (Recording& row : rows) index.emplace(row.id, &row);
  return index;
}

std::vector<Recording> ReadWavScp(const fs::path& folder, const DataOptions& options,
                                  Faults* faults) {
  return ReadTable(folder / "wav.scp", faults, [&](const TextReader& in, Recording& row) {
    const std::string_view entry = in.From(1);
    if (entry.empty())
      in.Fail("expected an id and an audio file, but found only " + Quoted(row.id));
    row.audio.is_command = entry.back() == '|';
    if (row.audio.is_command && !options.allow_commands) {
      in.Fail("this entry is a shell command; if you trust the file, pass --allow-commands");
    }
    row.audio.path = row.audio.is_command ? std::string(Trim(entry.substr(0, entry.size() - 1)))
                                          : FindListedFile(std::string(entry), in.path());
    const std::size_t colon = entry.rfind(':');
    const auto offset = ParseExactly<std::int64_t>(entry.substr(colon + 1));
    if (colon == entry.npos || !offset || Exists(row.audio.path)) return;
    row.audio.path = FindListedFile(std::string(entry.substr(0, colon)), in.path());
    row.audio.archive_offset = *offset;
  });
}

std::vector<Recording> ReadSegments(const fs::path& file, std::vector<Recording> wholes,
                                    Faults* faults) {
  const auto index = ById(wholes);
  return ReadTable(file, faults, [&](const TextReader& in, Recording& row) {
    if (in.fields().size() != 4 && in.fields().size() != 5)
      in.Fail("expected an id, a recording's id, a start and an end, and perhaps a channel");
    const auto whole = index.find(std::string(in.fields()[1]));
    if (whole == index.end()) in.Fail(Quoted(in.fields()[1]) + " is not in wav.scp; add it there");
    const double start = in.Number(2, "a start in seconds");
    const double end = in.Number(3, "an end in seconds");
    constexpr double kToTheEnd = -1;
    if (start < 0 || !std::isfinite(start + end) || (end <= start && end != kToTheEnd)) {
      in.Fail("a segment must start at 0 s or later, and before its end");
    }
    row.audio = whole->second->audio;
    row.audio.start_seconds = start;
    if (end != kToTheEnd) row.audio.end_seconds = end;
    if (in.fields().size() == 4) return;
    const std::string_view channel = in.fields()[4];
    row.audio.channel = channel == "A"   ? 0
                        : channel == "B" ? 1
                                         : ParseExactly<short>(channel).value_or(-1);
    if (row.audio.channel < 0) in.Fail("expected a channel from 0, but found " + Quoted(channel));
  });
}

void AttachSpeakers(const fs::path& folder, std::vector<Recording>& recordings, Reporter& reporter,
                    Faults* faults) {
  const auto index = ById(recordings);
  const auto attach = [&](std::string_view id, std::string_view speaker) {
    const auto found = index.find(std::string(id));
    if (found != index.end()) found->second->speaker = speaker;
  };
  if (Exists(folder / "utt2spk")) {
    ReadTable(folder / "utt2spk", faults, [&](const TextReader& in, const Recording& row) {
      if (in.fields().size() < 2) in.Fail(Quoted(row.id) + " has no speaker after it; add one");
      attach(row.id, Join(SplitWords(in.From(1)), "_"));
    });
    const auto unlisted = std::count_if(recordings.begin(), recordings.end(),
                                        [](const Recording& each) { return each.speaker.empty(); });
    if (unlisted > 0) {
      reporter.Note((folder / "utt2spk").string() + ": gives no speaker for " +
                    Counted(unlisted, "recording") +
                    "; each counts as a speaker of its own until it is listed");
    }
  } else if (Exists(folder / "spk2utt")) {
    ReadTable(folder / "spk2utt", faults, [&](const TextReader& in, const Recording& row) {
      for (std::size_t i = 1; i < in.fields().size(); ++i) attach(in.fields()[i], row.id);
    });
  }
}

std::vector<Recording> ReadKaldiDirectory(const fs::path& folder, const DataOptions& options,
                                          Reporter& reporter, Faults* faults) {
  std::vector<Recording> recordings = ReadWavScp(folder, options, faults);
  const bool segmented = Exists(folder / "segments");
  if (segmented) recordings = ReadSegments(folder / "segments", std::move(recordings), faults);
  if (recordings.empty()) {
    throw InputError(folder / (segmented ? "segments" : "wav.scp"), "lists no recordings");
  }
  Tolerate(faults, [&] { AttachSpeakers(folder, recordings, reporter, faults); });
  if (!options.need_transcripts) return recordings;
  const std::string text = TranscriptFileIn(folder);
  if (text.empty()) {
    throw InputError(folder / "text",
                     "cannot read: it is missing; give each id and its words on a line");
  }
  return AttachTranscripts(text, std::move(recordings), reporter, faults);
}

}  // namespace

std::string TranscriptFileIn(const std::string& folder) {
  if (folder.empty()) return "";
  std::error_code error;
  const fs::path text = fs::path(folder) / "text";
  if (Exists(text) && !IsFolder(text)) return text;
  std::vector<std::string> found;
  for (fs::directory_iterator entry(folder, error), end; entry != end; entry.increment(error)) {
    const std::string name = FoldCase(entry->path().filename().string());
    if (EndsWith(name, ".mlf") && name[0] != '.') found.push_back(entry->path());
  }
  return found.size() == 1 ? found[0] : "";
}

std::vector<Recording> AttachTranscripts(const std::string& file, std::vector<Recording> recordings,
                                         Reporter& reporter, Faults* faults) {
  TextReader in(file);
  std::vector<Recording> transcripts = ReadTranscripts(in, faults);
  auto unused = ById(transcripts);
  std::vector<Recording> kept;
  for (Recording& recording : recordings) {
    const auto found = unused.extract(recording.id);
    if (!found) {
      const std::string& origin =
          recording.origin.empty() ? recording.audio.path : recording.origin;
      Skip(faults, reporter, origin + ": " + recording.id + " has no transcript",
           "add one, or remove the recording");
    } else if (Recording& transcript = *found.mapped(); transcript.words.empty()) {
      Skip(faults, reporter,
           transcript.origin + ": the transcript of " + recording.id + " is empty",
           "type what was said");
    } else {
      recording.words = std::move(transcript.words);
      recording.origin = transcript.origin;
      kept.push_back(std::move(recording));
    }
  }
  for (const Recording& transcript : transcripts) {
    if (unused.count(transcript.id) == 0) continue;
    Skip(faults, reporter, transcript.origin + ": " + transcript.id + " has no recording",
         "add one, or remove the transcript");
  }
  return kept;
}

std::vector<Recording> ReadDataDirectory(const std::string& path, const DataOptions& options,
                                         Reporter& reporter, Faults* faults) {
  if (IsFile(path)) {
    throw InputError(path, "is a file, but a data directory or a folder of recordings is needed");
  }
  std::vector<Recording> recordings = Exists(fs::path(path) / "wav.scp")
                                          ? ReadKaldiDirectory(path, options, reporter, faults)
                                          : ReadAudioFolder(path, options, reporter, faults);
  if (recordings.empty()) throw InputError(path, "none of its recordings has a transcript");
  return recordings;
}

std::vector<Recording> ReadTextOfFolder(const std::string& folder, Reporter& reporter) {
  const std::string text = std::filesystem::path(folder) / "text";
  return IsFile(text) ? ReadTranscripts(text)
                      : ReadDataDirectory(folder, {/*need_transcripts=*/true}, reporter);
}

}  // namespace meant
