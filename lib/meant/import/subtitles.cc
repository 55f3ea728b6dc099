#include "meant/import/subtitles.h"

#include <optional>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

bool IsCueTiming(std::string_view line) {
  const std::size_t arrow = line.find("-->");
  return arrow != line.npos && IsDigits(line.substr(0, 1)) &&
         line.find_first_not_of("0123456789:.,; \t") == arrow;
}

/// The text of "[00:00.000 --> 00:02.000] text", as Whisper prints it, or of Audacity's label
/// "0.0<tab>2.0<tab>text".
std::optional<std::string_view> TextAfterTimes(const TextReader& in) {
  const std::string_view line = in.line();
  const std::size_t close = line.find(']');
  if (line[0] == '[' && close != line.npos && IsCueTiming(line.substr(1, close - 1)))
    return line.substr(close + 1);
  const auto is_seconds = [](std::string_view field) {
    return field.find('.') != field.npos && ParseDouble(field);
  };
  const std::vector<std::string_view>& fields = in.fields();
  if (fields.size() > 1 && is_seconds(fields[0]) && line[fields[0].size()] == '\t' &&
      is_seconds(fields[1]))
    return in.From(2);
  return std::nullopt;
}

/// Without tags such as <i>, <v Anna> and {\an8}.
std::string PlainCue(std::string_view cue) {
  std::string text;
  char awaited = '\0';
  for (const char c : cue) {
    if (awaited == '\0' && c != '<' && c != '{') text += c;
    awaited = c == awaited      ? '\0'
              : awaited != '\0' ? awaited
              : c == '<'        ? '>'
              : c == '{'        ? '}'
                                : '\0';
  }
  for (const char* space : {"&nbsp;", "&lt;", "&gt;", "&quot;"})
    text = ReplaceAll(text, space, " ");
  return Join(SplitWords(ReplaceAll(ReplaceAll(text, "&#39;", "'"), "&amp;", "&")), " ");
}

/// A cue's text runs from its timing to the next blank line, or to the next cue's number.
std::vector<std::string> ReadCues(TextReader& in) {
  std::vector<std::string> cues;
  int last_line = -1;
  std::size_t size_before_number = std::string::npos;
  for (in.Rewind(); in.Next();) {
    const bool follows = in.line_number() == last_line + 1;
    if (IsCueTiming(in.line())) {
      if (follows && size_before_number != std::string::npos)
        cues.back().resize(size_before_number);
      cues.emplace_back();
      size_before_number = std::string::npos;
    } else if (follows) {
      size_before_number = IsDigits(in.line()) ? cues.back().size() : std::string::npos;
      cues.back().append(in.line()).push_back(' ');
    } else {
      continue;
    }
    last_line = in.line_number();
  }
  return cues;
}

/// With --highlight_words, a sentence comes again for each of its words, which is underlined, and
/// for each pause between them.
std::vector<std::string> WithoutHighlightedRepeats(const std::vector<std::string>& cues) {
  const bool highlights = !Every(cues, [](auto& cue) { return cue.find("<u>") == cue.npos; });
  std::vector<std::string> texts;
  int last_place = -1;
  for (const std::string& cue : cues) {
    const std::size_t mark = cue.find("<u>");
    const int place = static_cast<int>(mark);
    const bool starts_again = mark != cue.npos && place <= last_place;
    if (std::string text = PlainCue(cue);
        !highlights || texts.empty() || text != texts.back() || starts_again) {
      texts.push_back(std::move(text));
      last_place = -1;
    }
    if (mark != cue.npos) last_place = place;
  }
  return texts;
}

}  // namespace

bool StartsSubtitles(TextReader& in) {
  constexpr int kLinesOfLog = 100;
  in.Rewind();
  for (int n = 0; n < kLinesOfLog && in.Next(); ++n) {
    if ((n == 0 && StartsWith(in.line(), "WEBVTT")) || IsCueTiming(in.line()) || TextAfterTimes(in))
      return true;
  }
  return false;
}

std::string ReadSubtitles(TextReader& in) {
  std::vector<std::string> texts = WithoutHighlightedRepeats(ReadCues(in));
  if (!texts.empty()) return Join(texts, " ");
  for (in.Rewind(); in.Next();) {
    if (const auto text = TextAfterTimes(in)) texts.emplace_back(*text);
  }
  return Join(texts, " ");
}

}  // namespace meant
