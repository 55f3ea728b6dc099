#include "meant/corpus/data_dir.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <unordered_map>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/audio_folder.h"
#include "meant/corpus/listed_files.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

bool Exists(const fs::path& path) {
  std::error_code error;
  return fs::exists(path, error);
}

/// Reads a file whose lines each start with a different id. `parse` fills in the rest.
template <typename Parse>
std::vector<Recording> ReadTable(const fs::path& file, const Parse& parse) {
  std::vector<Recording> rows;
  std::unordered_map<std::string, int> lines;
  for (TextReader in(file.string()); in.Next();) {
    Recording& row = rows.emplace_back();
    row.id = in.fields()[0];
    row.origin = in.Where();
    const auto [first, is_new] = lines.emplace(row.id, in.line_number());
    if (!is_new)
      in.Fail(fmt::format("the id {} is also on line {}", Quoted(row.id), first->second));
    parse(in, row);
  }
  return rows;
}

std::unordered_map<std::string, Recording*> ById(std::vector<Recording>& rows) {
  std::unordered_map<std::string, Recording*> index;
  for (Recording& row : rows) index.emplace(row.id, &row);
  return index;
}

std::vector<Recording> ReadWavScp(const fs::path& folder, const DataOptions& options) {
  return ReadTable(folder / "wav.scp", [&](const TextReader& in, Recording& row) {
    const std::string_view entry = in.From(1);
    if (entry.empty())
      in.Fail("expected an id and an audio file, but found only " + Quoted(row.id));
    row.audio.is_command = entry.back() == '|';
    if (row.audio.is_command && !options.allow_commands) {
      in.Fail("this entry is a shell command; if you trust the file, pass --allow-commands");
    }
    row.audio.path = row.audio.is_command ? std::string(Trim(entry.substr(0, entry.size() - 1)))
                                          : FindListedFile(std::string(entry), in.path());
  });
}

std::vector<Recording> ReadSegments(const fs::path& file, std::vector<Recording> wholes) {
  const auto index = ById(wholes);
  return ReadTable(file, [&](const TextReader& in, Recording& row) {
    if (in.fields().size() != 4) in.Fail("expected an id, a recording's id, a start and an end");
    const auto whole = index.find(std::string(in.fields()[1]));
    if (whole == index.end()) in.Fail(Quoted(in.fields()[1]) + " is not in wav.scp");
    const double start = in.Number(2, "a start in seconds");
    const double end = in.Number(3, "an end in seconds");
    constexpr double kToTheEnd = -1;
    if (start < 0 || !std::isfinite(start + end) || (end <= start && end != kToTheEnd)) {
      in.Fail("a segment must start at 0 s or later, and before its end");
    }
    row.audio = whole->second->audio;
    row.audio.start_seconds = start;
    if (end != kToTheEnd) row.audio.end_seconds = end;
  });
}

void AttachSpeakers(const fs::path& folder, std::vector<Recording>& recordings,
                    Reporter& reporter) {
  const auto index = ById(recordings);
  const auto attach = [&](std::string_view id, std::string_view speaker) {
    const auto found = index.find(std::string(id));
    if (found != index.end()) found->second->speaker = speaker;
  };
  if (Exists(folder / "utt2spk")) {
    ReadTable(folder / "utt2spk", [&](const TextReader& in, const Recording& row) {
      if (in.fields().size() < 2) in.Fail(Quoted(row.id) + " has no speaker after it");
      attach(row.id, Join(SplitWords(in.From(1)), "_"));
    });
    const auto unlisted = std::count_if(recordings.begin(), recordings.end(),
                                        [](const Recording& each) { return each.speaker.empty(); });
    if (unlisted > 0) {
      reporter.Note((folder / "utt2spk").string() + ": gives no speaker for " +
                    Counted(unlisted, "recording"));
    }
  } else if (Exists(folder / "spk2utt")) {
    ReadTable(folder / "spk2utt", [&](const TextReader& in, const Recording& row) {
      for (std::size_t i = 1; i < in.fields().size(); ++i) attach(in.fields()[i], row.id);
    });
  }
}

std::vector<Recording> AttachTranscripts(const fs::path& file, std::vector<Recording> recordings,
                                         Reporter& reporter) {
  std::vector<Recording> transcripts = ReadTranscripts(file);
  auto unused = ById(transcripts);
  std::vector<Recording> kept;
  for (Recording& recording : recordings) {
    const auto found = unused.extract(recording.id);
    if (!found) {
      reporter.Note(recording.origin + ": " + recording.id + " has no transcript; skipped");
    } else if (Recording& transcript = *found.mapped(); transcript.words.empty()) {
      reporter.Note(transcript.origin + ": the transcript of " + recording.id +
                    " is empty; skipped");
    } else {
      recording.words = std::move(transcript.words);
      recording.origin = transcript.origin;
      kept.push_back(std::move(recording));
    }
  }
  for (const Recording& transcript : transcripts) {
    if (unused.count(transcript.id) > 0) {
      reporter.Note(transcript.origin + ": " + transcript.id + " has no recording; skipped");
    }
  }
  return kept;
}

std::vector<Recording> ReadKaldiDirectory(const fs::path& folder, const DataOptions& options,
                                          Reporter& reporter) {
  std::vector<Recording> recordings = ReadWavScp(folder, options);
  const bool segmented = Exists(folder / "segments");
  if (segmented) recordings = ReadSegments(folder / "segments", std::move(recordings));
  if (recordings.empty()) {
    throw InputError(folder / (segmented ? "segments" : "wav.scp"), "lists no recordings");
  }
  AttachSpeakers(folder, recordings, reporter);
  if (!options.need_transcripts) return recordings;
  return AttachTranscripts(folder / "text", std::move(recordings), reporter);
}

}  // namespace

std::vector<Recording> ReadTranscripts(const std::string& path) {
  return ReadTable(path, [](const TextReader& in, Recording& row) {
    row.words.assign(in.fields().begin() + 1, in.fields().end());
  });
}

std::vector<Recording> ReadDataDirectory(const std::string& path, const DataOptions& options,
                                         Reporter& reporter) {
  std::error_code error;
  if (fs::is_regular_file(path, error)) {
    throw InputError(path, "is a file, but a data directory or a folder of recordings is needed");
  }
  std::vector<Recording> recordings = Exists(fs::path(path) / "wav.scp")
                                          ? ReadKaldiDirectory(path, options, reporter)
                                          : ReadAudioFolder(path, options, reporter);
  if (recordings.empty()) throw InputError(path, "none of its recordings has a transcript");
  return recordings;
}

}  // namespace meant
