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

/// Whether this field and the next are times. Whole numbers alone could be a string of digits that
/// was said.
bool HasTimesAt(const TextReader& in, std::size_t field) {
  const auto& fields = in.fields();
  const auto is_time = [](std::string_view text) {
    return ParseDouble(ReplaceAll(text, ",", "."));
  };
  return fields.size() >= 5 && is_time(fields[field]) && is_time(fields[field + 1]) &&
         !(IsDigits(fields[field]) && IsDigits(fields[field + 1]));
}

void RefuseAlternatives(std::string_view text, const TextReader& in) {
  if (text.find('}', text.find('/', text.find('{'))) != text.npos)
    in.Fail("alternatives such as { a / b } are not read; keep one, or score with sclite");
}

enum class Format { kKaldi, kTrn, kCtm, kStm, kMlf };

/// Goes by most lines, so that a faulty one is reported rather than changing the format.
Format FormatOf(TextReader& in) {
  constexpr int kEnoughLines = 200;
  int lines = 0, trn = 0, ctm = 0, stm = 0;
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
      ctm += in.fields().size() <= 8 && HasTimesAt(in, 2) ? 1 : 0;
      stm += HasTimesAt(in, 3) && !IsDigits(in.fields()[4]) ? 1 : 0;
    });
    if (is_mlf) return Format::kMlf;
  }
  in.Rewind();
  const std::string name = FoldCase(std::filesystem::path(in.path()).filename().string());
  if (EndsWith(name, ".trn")) return Format::kTrn;
  if (EndsWith(name, ".ctm")) return Format::kCtm;
  if (EndsWith(name, ".stm")) return Format::kStm;
  if (name == "text") return Format::kKaldi;
  if (2 * stm > lines) return Format::kStm;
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
    RefuseAlternatives(text, in);
    rows.push_back({*id, {}, {}, SplitWords(text), in.Where()});
  });
  return rows;
}

/// Gathers words by recording and channel, in order of time. Where a recording has several
/// channels, each is an utterance, with an id such as "call-A".
class TimedWords {
 public:
  explicit TimedWords(ScoredTimes& scored) : scored_(scored) {}

  /// The line starts with the recording and the channel.
  void Add(const TextReader& in, double start, std::string_view text) {
    const std::pair<std::string, std::string> key(in.fields()[0], in.fields()[1]);
    const auto [index, is_new] = indices_.emplace(key, channels_.size());
    if (is_new) channels_.push_back({key, in.Where(), {}});
    scored_.channels[key.first].insert(key.second);
    channels_[index->second].texts.emplace(start, text);
  }

  std::vector<Recording> Utterances() const {
    return MapEach(channels_, [&](const Channel& channel) {
      const auto& [recording, name] = channel.key;
      Recording row;
      row.id = scored_.channels.at(recording).size() > 1 ? recording + '-' + name : recording;
      row.origin = channel.origin;
      for (const auto& [start, text] : channel.texts) {
        for (std::string& word : SplitWords(text)) row.words.push_back(std::move(word));
      }
      return row;
    });
  }

 private:
  struct Channel {
    std::pair<std::string, std::string> key;
    std::string origin;
    std::multimap<double, std::string> texts;
  };

  ScoredTimes& scored_;
  std::vector<Channel> channels_;
  std::map<std::pair<std::string, std::string>, std::size_t> indices_;
};

std::vector<Recording> ReadCtm(TextReader& in, Faults* faults, ScoredTimes& scored) {
  TimedWords words(scored);
  ForEachLine(in, faults, [&] {
    if (IsComment(in)) return;
    const auto& fields = in.fields();
    if (fields.size() < 5) in.Fail("expected an id, a channel, a start, a duration and a word");
    if (StartsWith(fields[4], "<ALT")) {
      in.Fail("alternatives such as <ALT_BEGIN> are not read; keep one, or score with sclite");
    }
    const double start = in.Number(2, "a start in seconds");
    const double middle = start + in.Number(3, "a duration in seconds") / 2;
    const auto& spans = scored.left_out[{std::string(fields[0]), std::string(fields[1])}];
    const bool counts =
        Every(spans, [&](auto& span) { return middle < span.first || middle > span.second; });
    words.Add(in, start, counts ? fields[4] : "");
  });
  return words.Utterances();
}

std::vector<Recording> ReadStm(TextReader& in, Faults* faults, ScoredTimes& scored) {
  TimedWords words(scored);
  ForEachLine(in, faults, [&] {
    if (IsComment(in)) return;
    const double start = in.Number(3, "a start in seconds"),
                 end = in.Number(4, "an end in seconds");
    const auto& fields = in.fields();
    const bool has_labels =
        fields.size() > 5 && fields[5].front() == '<' && fields[5].back() == '>';
    const std::string_view text = in.From(has_labels ? 6 : 5);
    RefuseAlternatives(text, in);
    const bool counts = FoldCase(text) != "ignore_time_segment_in_scoring";
    if (!counts)
      scored.left_out[{std::string(fields[0]), std::string(fields[1])}].emplace_back(start, end);
    words.Add(in, start, counts ? text : "");
  });
  return words.Utterances();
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

std::vector<Recording> ReadTranscripts(TextReader& in, Faults* faults, ScoredTimes* scored) {
  ScoredTimes own;
  if (scored == nullptr) scored = &own;
  const Format format = FormatOf(in);
  std::vector<Recording> rows = format == Format::kMlf   ? ReadMlf(in, faults)
                                : format == Format::kTrn ? ReadTrn(in, faults)
                                : format == Format::kCtm ? ReadCtm(in, faults, *scored)
                                : format == Format::kStm ? ReadStm(in, faults, *scored)
                                                         : ReadKaldiText(in, faults);
  RequireDistinctIds(rows, faults);
  return rows;
}

std::vector<Recording> ReadTranscripts(const std::string& path) {
  TextReader in(path);
  return ReadTranscripts(in);
}

}  // namespace meant
