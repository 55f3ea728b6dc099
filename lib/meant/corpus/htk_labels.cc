#include "meant/corpus/htk_labels.h"

#include <algorithm>
#include <array>
#include <utility>

#include "meant/base/encoding.h"
#include "meant/base/text.h"
#include "meant/corpus/sentence_marks.h"

namespace meant {
namespace {

struct Token {
  std::string text;
  /// A number in quotes is a name.
  bool is_number;
};

/// Where the quote that `line` starts with is closed. A bare 'TIS has no such place.
std::size_t ClosingQuote(std::string_view line) {
  if (line[0] != '"' && line[0] != '\'') return line.npos;
  const std::size_t end = line[0] == '"' ? line.size() : line.find_first_of(" \t");
  for (std::size_t i = 1; i < std::min(end, line.size()); i += line[i] == '\\' ? 2 : 1) {
    if (line[i] == line[0]) return i;
  }
  return line.npos;
}

std::vector<Token> Tokens(std::string_view line) {
  std::vector<Token> tokens;
  while (!(line = Trim(line)).empty()) {
    if (const std::size_t close = ClosingQuote(line); close != line.npos) {
      tokens.push_back({CleanLine(UnescapeHtk(line.substr(1, close - 1))), false});
      line.remove_prefix(close + 1);
    } else {
      const std::string_view field = line.substr(0, line.find_first_of(" \t"));
      // INFINITY is a word.
      tokens.push_back({CleanLine(UnescapeHtk(field)), field.back() <= '9' && ParseDouble(field)});
      line.remove_prefix(field.size());
    }
  }
  return tokens;
}

/// Gathers lines of the form "[start [end]] name [score] {name [score]}".
class LabelList {
 public:
  void Add(std::string_view line) {
    past_first_ = past_first_ || line == "///";
    if (past_first_) return;
    const std::vector<Token> tokens = Tokens(line);
    std::size_t first = 0;
    while (first < 2 && first + 1 < tokens.size() && tokens[first].is_number) ++first;
    std::size_t level = 0;
    for (std::size_t i = first + 1; i < tokens.size(); ++i) {
      if (tokens[i].is_number) continue;
      first = i;
      ++level;
    }
    if (level > level_) words_.clear();
    level_ = std::max(level_, level);
    if (level < level_ || IsUnspokenMark(tokens[first].text)) return;
    for (std::string& word : SplitWords(tokens[first].text)) words_.push_back(std::move(word));
  }
  std::vector<std::string> TakeWords() { return std::move(words_); }

 private:
  std::vector<std::string> words_;
  std::size_t level_ = 0;
  bool past_first_ = false;
};

bool IsPattern(std::string_view line) {
  return line[0] == '"' && (EndsWith(line, ".lab\"") || EndsWith(line, ".rec\""));
}

std::string IdOfPattern(const TextReader& in) {
  const std::string_view line = in.line();
  if (line.find("->") != line.npos || line.find("=>") != line.npos) {
    in.Fail("this line points to other label files; put their labels in the MLF, as HLEd -i does");
  }
  std::string id = RecordingFromFile(line[0] == '"' ? Tokens(line)[0].text : std::string(line)).id;
  if (id.empty() || id.find_first_of("*?") != id.npos) {
    in.Fail("expected the name of one label file, as in \"*/take1.lab\", but found " +
            Quoted(line));
  }
  return id;
}

}  // namespace

std::string UnescapeHtk(std::string_view text) {
  std::string bytes;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool escaped = text[i] == '\\' && i + 1 < text.size();
    const std::string_view digits = text.substr(i + 1, 3);
    if (escaped && digits.size() == 3 && digits.find_first_not_of("01234567") == digits.npos) {
      bytes += static_cast<char>(std::stoi(std::string(digits), nullptr, 8));
      i += digits.size();
    } else {
      bytes += text[escaped ? ++i : i];
    }
  }
  return bytes;
}

std::vector<Recording> ReadMlf(TextReader& in, Faults* faults) {
  std::vector<Recording> entries;
  std::optional<LabelList> open;
  Recording entry;
  const auto close = [&] {
    entry.words = open->TakeWords();
    if (!entry.id.empty()) entries.push_back(std::exchange(entry, {}));
    open.reset();
  };
  ForEachLine(in, faults, [&] {
    if (open && IsPattern(in.line())) {
      Tolerate(faults,
               [&] { in.Fail("the entry before this has no end; add a line with a full stop"); });
      close();
    }
    if (open) return in.line() == "." ? close() : open->Add(in.line());
    if (in.line() == "#!MLF!#") return;  // where files were joined
    open.emplace();
    entry.origin = in.Where();
    entry.id = IdOfPattern(in);
  });
  if (open) {
    Tolerate(faults, [&] {
      in.Fail("the file is cut short: its last entry lacks the line with a full stop");
    });
  }
  return entries;
}

std::optional<std::vector<std::string>> ReadTimedLabels(TextReader& in) {
  // "10 20 thirty" is something to say, but nothing that is said ends within 10 ms.
  constexpr double kSoonestEnd = 100'000;
  LabelList transcription;
  double end = 0;
  while (in.Next()) {
    const auto& fields = in.fields();
    if (in.line() != "///") {
      if (fields.size() < 3 || !IsDigits(fields[0]) || !IsDigits(fields[1])) return std::nullopt;
      end = in.Number(1, "a time");
    }
    transcription.Add(in.line());
  }
  return end < kSoonestEnd ? std::nullopt : std::optional(transcription.TakeWords());
}

}  // namespace meant
