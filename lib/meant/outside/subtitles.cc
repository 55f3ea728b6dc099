#include "meant/outside/subtitles.h"

#include <algorithm>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

bool IsCueTiming(const TextReader& in) {
  return in.fields().size() > 2 && in.fields()[1] == "-->" && IsDigits(in.line().substr(0, 1));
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

/// A cue's text runs from its timing to the next blank line.
std::vector<std::string> ReadCues(TextReader& in) {
  std::vector<std::string> cues;
  int last_line = -1;
  for (in.Rewind(); in.Next();) {
    if (IsCueTiming(in)) {
      cues.emplace_back();
    } else if (in.line_number() == last_line + 1) {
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
  in.Rewind();
  return in.Next() && (StartsWith(in.line(), "WEBVTT") || IsCueTiming(in) ||
                       (IsDigits(in.line()) && in.Next() && IsCueTiming(in)));
}

std::string ReadSubtitles(TextReader& in) {
  return Join(WithoutHighlightedRepeats(ReadCues(in)), " ");
}

}  // namespace meant
