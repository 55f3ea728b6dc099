#include "meant/import/output_forms.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>

#include "meant/audio/container.h"
#include "meant/base/encoding.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"
#include "meant/corpus/file_ids.h"
#include "meant/corpus/npy.h"
#include "meant/import/json_files.h"
#include "meant/import/subtitles.h"
#include "meant/import/tables.h"
#include "meant/search/lattice_io.h"

namespace meant {
namespace {

using namespace std::string_view_literals;

constexpr std::size_t kHeadSize = 1 << 16;

/// On any of the first lines, since JSON under a title or a code fence must be refused as JSON, and
/// not be taken for words.
bool StartsJson(TextReader& text) {
  constexpr int kLines = 20;
  for (int n = 0; n < kLines && text.Next(); ++n) {
    const std::string_view line = text.line();
    const std::size_t inside = line.find_first_not_of("[{ \t");
    if (line.find_first_of("[{") == 0 &&
        (inside == line.npos || line[inside] == '"' || StartsWith(line, "{'")))
      return true;
  }
  return false;
}

bool StartsSlf(std::string_view field) {
  const std::size_t equals = field.find('=');
  const std::string name = " " + std::string(field.substr(0, equals)) + " ";
  return equals != field.npos &&
         " VERSION V UTTERANCE U SUBLAT N NODES L LINKS base lmname lmscale wdpenalty acscale start "sv
                 .find(name) != field.npos;
}

/// "id [", "id [ 0.5 ..." or "id file:offset".
bool StartsMatrices(const std::vector<std::string_view>& fields) {
  if (fields.size() < 2) return false;
  if (fields[1] == "[") return fields.size() == 2 || fields[2] == "]" || ParseDouble(fields[2]);
  const std::size_t colon = fields.back().rfind(':');
  return colon != std::string_view::npos && IsDigits(fields.back().substr(colon + 1)) &&
         fields.back().substr(0, colon).find_first_of("./") != std::string_view::npos;
}

/// After an id alone, a line of states.
bool ContinuesLattice(TextReader& in, bool has_symbols) {
  while (in.fields().size() == 1) {
    if (!in.Next()) return false;
  }
  const std::vector<std::string_view>& fields = in.fields();
  if (!IsDigits(fields[0])) return false;
  const bool weighted =
      fields.back().find(',') != std::string_view::npos &&
      fields.back().find_first_not_of("0123456789+-e.,_") == std::string_view::npos;
  return weighted || (has_symbols && fields[0] == "0" && IsDigits(fields[1]));
}

/// Lower is richer.
std::optional<int> KindOf(std::string name) {
  static const std::map<std::string, int> kinds{
      {".npy", 0},   {".lat", 1}, {".slf", 1}, {".ark", 2}, {".json", 3}, {".txt", 4},
      {".jsonl", 5}, {".tsv", 6}, {".csv", 7}, {".vtt", 8}, {".srt", 9},  {".rec", 10}};
  if (StartsWith(name, ".")) return std::nullopt;
  if (EndsWith(name, ".gz")) name.resize(name.size() - 3);
  if (StartsWith(name, "lat.") && IsDigits(name.substr(4))) return kinds.at(".ark");
  const auto found = kinds.find(std::filesystem::path(name).extension());
  return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

OutputForm TellForm(ByteStream& in, bool has_symbols) {
  std::string_view head = in.Peek(kHeadSize).substr(0, kHeadSize);
  if (StartsWith(head, kNpyMagic)) return OutputForm::kNpy;
  if (StartsBinaryLattices(head)) return OutputForm::kKaldiLattices;
  if (StartsWith(head.substr(std::min(head.find_first_of(" \0"sv), head.size())), " \0B"sv)) {
    return OutputForm::kKaldiMatrices;
  }
  // Half of a character would pass for another code page. Steps of four suit UTF-16 and -32 too.
  const bool is_cut = head.size() == kHeadSize;
  while (is_cut && head.size() > 4 && !IsAscii(head.substr(head.size() - 1))) head.remove_suffix(4);
  TextReader text{WithoutPartsOfCharacters(std::string(head)), in.path()};
  if (StartsJson(text)) return OutputForm::kJson;
  if (StartsSubtitles(text)) return OutputForm::kSubtitles;
  if (StartsTable(text)) return OutputForm::kTable;
  text.Rewind();
  do {
    if (!text.Next()) return OutputForm::kTranscripts;
  } while (StartsWith(text.line(), "#"));
  if (StartsSlf(text.fields()[0])) return OutputForm::kSlf;
  if (StartsMatrices(text.fields())) return OutputForm::kKaldiMatrices;
  if (text.fields().size() == 1 && ContinuesLattice(text, has_symbols)) {
    return OutputForm::kKaldiLattices;
  }
  return OutputForm::kTranscripts;
}

bool IsProse(TextReader& in) {
  const std::filesystem::path path = in.path();
  if (!IsAmong(ExtensionOf(path.native()), ".txt .lrc")) return false;
  if (HasAudioExtension(path.stem())) return true;
  in.Rewind();
  if (!in.Next()) return false;
  if (in.line().find_first_of("[(*") == 0 || StartsWith(in.line(), "♪")) return true;
  const auto is_capitalised = [](std::string_view word) {
    return IsAmong(word, "I A") ||
           (!StartsWith(ToLower(word), word.substr(0, 1)) && word != ToUpper(word));
  };
  // An id such as "Anna" may be followed by words in capitals.
  const std::string_view rest = in.From(1);
  if (!is_capitalised(in.fields()[0]) ||
      (rest.size() > 3 && rest == ToUpper(rest) && HasLetter(rest)))
    return false;
  int lead_of_ids = 0;
  do {
    const std::string_view first = in.fields()[0];
    const bool is_letter = first.size() == 1 && !IsAmong(first, "I A");
    lead_of_ids += is_letter || first.find_first_of("0123456789_") != first.npos ? 1 : -1;
  } while (in.Next());
  return lead_of_ids < 0;
}

std::vector<std::string> OutputFilesIn(const std::string& folder) {
  std::map<int, std::vector<std::string>> by_kind;
  std::error_code error;
  for (const auto& entry : std::filesystem::directory_iterator(folder, error)) {
    const std::optional<int> kind = KindOf(ToLower(entry.path().filename().string()));
    if (kind) by_kind[*kind].push_back(entry.path());
  }
  if (error) throw InputError(folder, "cannot read: " + error.message());
  if (by_kind.empty()) {
    throw InputError(
        folder, "holds no .npy, .lat, .slf, .ark, lat.N.gz, .json, .txt, .tsv, .vtt or .srt file");
  }
  std::vector<std::string>& files = by_kind.begin()->second;
  std::sort(files.begin(), files.end());
  return files;
}

std::string IdOfFile(const std::string& path) {
  constexpr std::string_view kExtensions =
      ".gz .npy .lat .slf .htk .json .jsonl .txt .srt .vtt .tsv .csv .lrc .aud .rec .mfc .mfcc "
      ".plp .fea .raw";
  std::filesystem::path name = std::filesystem::path(path).filename();
  while (HasAudioExtension(name) || IsAmong(ExtensionOf(name.native()), kExtensions)) {
    name = name.stem();
  }
  return Join(SplitWords(CleanLine(name.string())), "_");
}

void TellApartByFolders(std::vector<HypothesisList>& lists) {
  const std::vector<std::string> ids =
      WithFoldersIfAlike(MapEach(lists, [](const HypothesisList& each) { return each.id; }),
                         MapEach(lists, [](const HypothesisList& each) { return each.file; }));
  for (int n = 0; n < Size(ids); ++n) lists[n].id = ids[n];
}

}  // namespace meant
