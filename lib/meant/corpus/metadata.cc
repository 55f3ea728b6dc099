// The tables that LJSpeech, Common Voice and Hugging Face's audio folders keep their text in.
#include <fmt/core.h>

#include <filesystem>
#include <map>

#include "meant/base/encoding.h"
#include "meant/base/json_document.h"
#include "meant/base/text.h"
#include "meant/corpus/data_layouts.h"
#include "meant/corpus/spreadsheet.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

/// In metadata, an id names a file too.
const std::string kRecordingColumns = std::string(kFileColumns) + " id";
constexpr const char* kSpeakerColumns = "speaker speaker_id speaker_name client_id";

/// Finds recordings by what a table calls them: a path from the table, or else a name that only
/// one has, in that case or in any; either with or without its extension.
class RecordingIndex {
 public:
  explicit RecordingIndex(const std::vector<Recording>& recordings) {
    for (int n = 0; n < Size(recordings); ++n) {
      const fs::path path = fs::path(CleanLine(recordings[n].audio.path)).lexically_normal();
      for (const fs::path& key : {path, fs::path(path).replace_extension()})
        by_path_.emplace(key, n);
      for (const fs::path& key : {path.filename(), path.stem()}) {
        AddName(key, n, by_name_);
        AddName(FoldCase(key.native()), n, by_folded_name_);
      }
    }
  }

  std::optional<int> Find(std::string_view cell, const std::string& table) const {
    const fs::path typed = ReplaceAll(cell, "\\", "/");
    const auto exact =
        by_path_.find((fs::path(CleanLine(table)).parent_path() / typed).lexically_normal());
    if (exact != by_path_.end()) return exact->second;
    // Clips are often converted after their table was written.
    for (const fs::path& name : {typed.filename(), typed.stem()}) {
      if (const auto found = by_name_.find(name); found != by_name_.end()) return found->second;
      const auto folded = by_folded_name_.find(FoldCase(name.native()));
      if (folded != by_folded_name_.end()) return folded->second;
    }
    return std::nullopt;
  }

 private:
  /// A name that two recordings have leads to neither.
  using Names = std::map<std::string, std::optional<int>>;

  static void AddName(const std::string& name, int recording, Names& names) {
    std::optional<int>& named = names.emplace(name, recording).first->second;
    if (named != recording) named.reset();
  }

  std::map<std::string, int> by_path_;
  Names by_name_, by_folded_name_;
};

/// An object on each line, as a table with a heading.
Spreadsheet ReadJsonLines(TextReader& in) {
  Spreadsheet sheet{{{{"file", "text", "speaker"}, in.path()}}};
  while (in.Next()) {
    Spreadsheet::Row& row = sheet.rows.emplace_back(Spreadsheet::Row{{}, in.Where()});
    try {
      const JsonDocument line(std::string(in.line()), "");
      for (const char* names : {kRecordingColumns.c_str(), kTextColumns, kSpeakerColumns}) {
        std::optional<JsonValue> value;
        for (const std::string& name : SplitWords(names))
          value = value ? value : line.root().Find(name);
        row.cells.push_back(!value ? ""
                                   : CleanLine(value->is_string()
                                                   ? value->String()
                                                   : fmt::format("{}", value->Number())));
      }
    } catch (const InputError&) {
      in.Fail("expected a JSON object");
    }
  }
  return sheet;
}

/// The column in which most cells name a recording.
std::optional<int> FileColumn(const Spreadsheet& sheet, const RecordingIndex& index,
                              const std::string& table) {
  constexpr int kMostColumns = 100;
  std::vector<int> counts(std::min(sheet.columns(), kMostColumns));
  for (const Spreadsheet::Row& row : sheet.rows) {
    for (int column = 0; column < Size(counts); ++column)
      counts[column] += index.Find(row[column], table) ? 1 : 0;
  }
  const std::optional<int> named = sheet.ColumnNamed(kRecordingColumns);
  if (named && *named < Size(counts) && counts[*named] > 0) return named;
  if (counts.empty() || counts[ArgMax(counts)] == 0) return std::nullopt;
  return ArgMax(counts);
}

void ReadMetadata(const std::string& table, const RecordingIndex& index,
                  std::vector<Recording>& recordings, Reporter& reporter, Faults* faults) {
  TextReader in(table);
  const Spreadsheet sheet =
      IsAmong(ExtensionOf(table), ".jsonl .json") ? ReadJsonLines(in) : Spreadsheet::Read(in);
  const std::optional<int> files = FileColumn(sheet, index, table);
  if (!files || sheet.columns() < 2) {
    return Skip(faults, reporter,
                table + ": no column names the recordings, with their text beside it",
                "give a file's name and its words on each line");
  }
  const bool has_heading =
      !index.Find(sheet.rows[0][*files], table) &&
      (sheet.ColumnNamed(kRecordingColumns) || sheet.ColumnNamed(kTextColumns));
  const std::optional<int> named = has_heading ? sheet.ColumnNamed(kTextColumns) : std::nullopt;
  const std::optional<int> speakers =
      has_heading ? sheet.ColumnNamed(kSpeakerColumns) : std::nullopt;
  // LJSpeech has the text as it was printed, and then as it was said, which is often the same.
  const auto differs = [](const Spreadsheet::Row& row) {
    return !row[2].empty() && row[1] != row[2];
  };
  const bool is_ljspeech = !has_heading && sheet.separator == '|' && sheet.columns() == 3 &&
                           *files == 0 && !Every(sheet.rows, differs);
  const int texts = named ? *named : is_ljspeech ? 2 : sheet.OnlyColumnOfWords(*files);
  for (int n = has_heading ? 1 : 0; n < Size(sheet.rows); ++n) {
    const Spreadsheet::Row& row = sheet.rows[n];
    const std::optional<int> found = index.Find(row[*files], table);
    if (!found || !recordings[*found].origin.empty()) {
      Skip(faults, reporter,
           row.origin + ": " + Quoted(row[*files]) +
               (found ? " is listed twice" : " has no recording"),
           "mend or remove the line");
      continue;
    }
    Recording& recording = recordings[*found];
    recording.origin = row.origin;
    if (speakers) recording.speaker = Join(SplitWords(row[*speakers]), "_");
    recording.words = SplitWords(sheet.Text(row, texts));
    // It leaves the latter empty where the two are the same.
    if (recording.words.empty() && is_ljspeech) recording.words = SplitWords(row[texts - 1]);
  }
}

}  // namespace

std::vector<std::string> MetadataAmong(const std::vector<std::string>& files) {
  // Common Voice has tables of rejected clips too, and its splits repeat what is validated.
  std::map<int, std::vector<std::string>> by_rank;
  for (const std::string& file : files) {
    const std::string name = FoldCase(fs::path(file).stem().string()), kind = ExtensionOf(file);
    const bool is_manifest = kind == ".json" && name.find("manifest") != name.npos;  // NeMo's
    if (!IsAmong(kind, ".csv .tsv .jsonl") && !is_manifest && name + kind != "metadata.txt")
      continue;
    if (IsAmong(name,
                "invalidated reported clip_durations validated_sentences unvalidated_sentences"))
      continue;
    by_rank[name == "metadata" ? 0 : name == "validated" ? 1 : 2].push_back(file);
  }
  return by_rank.empty() ? std::vector<std::string>() : by_rank.begin()->second;
}

std::vector<Recording> AttachMetadata(const std::vector<std::string>& tables,
                                      std::vector<Recording> recordings, Reporter& reporter,
                                      Faults* faults) {
  const RecordingIndex index(recordings);
  for (const std::string& table : tables)
    Tolerate(faults, [&] { ReadMetadata(table, index, recordings, reporter, faults); });
  std::vector<Recording> kept;
  for (Recording& each : recordings) {
    if (each.origin.empty()) {
      Skip(faults, reporter, each.audio.path + ": no table lists it", "add a line for it");
    } else if (each.words.empty()) {
      Skip(faults, reporter, each.origin + ": the transcript is empty", "type what was said");
    } else {
      kept.push_back(std::move(each));
    }
  }
  return kept;
}

}  // namespace meant
