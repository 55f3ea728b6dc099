#include "meant/corpus/transcript_files.h"

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <unordered_map>
#include <utility>

#include "meant/base/text.h"
#include "meant/corpus/htk_labels.h"

namespace meant {
namespace {

bool IsComment(const TextReader& in) { return StartsWith(in.line(), ";;"); }

/// The id in "words (id)", or in PocketSphinx's "words (id score)".
std::optional<std::string> TrnId(std::string_view line) {
  const std::size_t open = line.rfind('(');
  if (open == line.npos || line.back() != ')') return std::nullopt;
  const std::vector<std::string> inside = SplitWords(line.substr(open + 1, line.size() - open - 2));
  const bool scored = inside.size() == 2 && ParseDouble(inside[1]);
  return inside.size() == 1 || scored ? std::optional(inside[0]) : std::nullopt;
}

/// Whole numbers alone could be a string of digits that was said.
bool IsCtmLine(const TextReader& in) {
  const auto& fields = in.fields();
  const auto is_time = [](std::string field) {
    std::replace(field.begin(), field.end(), ',', '.');
    return ParseDouble(field).has_value();
  };
  return fields.size() >= 5 && fields.size() <= 8 && is_time(std::string(fields[2])) &&
         is_time(std::string(fields[3])) && !(IsDigits(fields[2]) && IsDigits(fields[3]));
}

enum class Format { kKaldi, kTrn, kCtm, kMlf };

/// Goes by most lines, so that a faulty one is reported rather than changing the format.
Format FormatOf(TextReader& in) {
  constexpr int kEnoughLines = 200;
  int lines = 0, trn = 0, ctm = 0;
  Faults found_again_later;
  in.Rewind();
  for (bool more = true; more && lines < kEnoughLines;) {
    bool is_mlf = false;
    Tolerate(&found_again_later, [&] {
      more = in.Next();
      if (!more || IsComment(in)) return;
      is_mlf = ++lines == 1 && in.line() == "#!MLF!#";
      // "u1 WORD(2)" is a numbered pronunciation.
      const std::optional<std::string> id = TrnId(in.line());
      trn += id && (!IsDigits(*id) || in.line().find(" (") != std::string::npos) ? 1 : 0;
      ctm += IsCtmLine(in) ? 1 : 0;
    });
    if (is_mlf) return Format::kMlf;
  }
  in.Rewind();
  const std::string name = FoldCase(std::filesystem::path(in.path()).filename().string());
  if (EndsWith(name, ".trn")) return Format::kTrn;
  if (EndsWith(name, ".ctm")) return Format::kCtm;
  if (name == "text") return Format::kKaldi;
  return 2 * ctm > lines ? Format::kCtm : 2 * trn > lines ? Format::kTrn : Format::kKaldi;
}

std::vector<Recording> ReadKaldiText(TextReader& in, Faults* faults) {
  std::vector<Recording> rows;
  ForEachLine(in, faults, [&] {
    const auto& fields = in.fields();
    rows.push_back(
        {std::string(fields[0]), {}, {}, {fields.begin() + 1, fields.end()}, in.Where()});
  });
  return rows;
}

std::vector<Recording> ReadTrn(TextReader& in, Faults* faults) {
  std::vector<Recording> rows;
  ForEachLine(in, faults, [&] {
    if (IsComment(in)) return;
    const std::optional<std::string> id = TrnId(in.line());
    if (!id) in.Fail("a line of a trn file must end with its id in parentheses");
    const std::string_view text = in.line().substr(0, in.line().rfind('('));
    if (text.find('}', text.find('/', text.find('{'))) != text.npos) {
      in.Fail("alternatives such as { a / b } are not read; keep one, or score with sclite");
    }
    rows.push_back({*id, {}, {}, SplitWords(text), in.Where()});
  });
  return rows;
}

/// Where a recording has several channels, each is an utterance, with an id such as "call-A".
std::vector<Recording> ReadCtm(TextReader& in, Faults* faults) {
  struct Channel {
    std::string recording;
    std::string name;
    std::string origin;
    std::multimap<double, std::string> words;
  };
  std::vector<Channel> channels;
  std::unordered_map<std::string, std::map<std::string, std::size_t>> indices;
  ForEachLine(in, faults, [&] {
    if (IsComment(in)) return;
    const auto& fields = in.fields();
    if (fields.size() < 5) in.Fail("expected an id, a channel, a start, a duration and a word");
    if (StartsWith(fields[4], "<ALT")) {
      in.Fail("alternatives such as <ALT_BEGIN> are not read; keep one, or score with sclite");
    }
    const double start = in.Number(2, "a start in seconds");
    in.Number(3, "a duration in seconds");
    const std::string recording(fields[0]), name(fields[1]);
    const auto [index, is_new] = indices[recording].emplace(name, channels.size());
    if (is_new) channels.push_back({recording, name, in.Where(), {}});
    channels[index->second].words.emplace(start, fields[4]);
  });
  std::vector<Recording> rows;
  for (const auto& [recording, name, origin, words] : channels) {
    Recording& row = rows.emplace_back();
    row.id = indices[recording].size() > 1 ? recording + '-' + name : recording;
    row.origin = origin;
    for (const auto& [start, word] : words) row.words.push_back(word);
  }
  return rows;
}

}  // namespace

void RequireDistinctIds(std::vector<Recording>& recordings, Faults* faults) {
  std::unordered_map<std::string, std::string> origins;
  const auto is_repeat = [&](const Recording& each) {
    const auto entry = origins.emplace(each.id, each.origin);
    if (entry.second) return false;
    const std::string& first = entry.first->second;
    Tolerate(faults, [&] {
      throw InputError(each.origin, "the id " + Quoted(each.id) + " is also on line " +
                                        first.substr(first.rfind(':') + 1) +
                                        "; rename or remove one");
    });
    return true;
  };
  recordings.erase(std::remove_if(recordings.begin(), recordings.end(), is_repeat),
                   recordings.end());
}

std::vector<Recording> ReadTranscripts(TextReader& in, Faults* faults) {
  const Format format = FormatOf(in);
  const auto read = format == Format::kMlf   ? ReadMlf
                    : format == Format::kTrn ? ReadTrn
                    : format == Format::kCtm ? ReadCtm
                                             : ReadKaldiText;
  std::vector<Recording> rows = read(in, faults);
  RequireDistinctIds(rows, faults);
  return rows;
}

std::vector<Recording> ReadTranscripts(const std::string& path) {
  TextReader in(path);
  return ReadTranscripts(in);
}

}  // namespace meant
