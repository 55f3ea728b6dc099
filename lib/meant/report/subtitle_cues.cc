#include "meant/report/subtitle_cues.h"

#include <algorithm>

#include "meant/base/text.h"
#include "meant/language/written.h"
#include "meant/report/transcript_formats.h"

namespace meant {

std::vector<Tier> SentenceTiers(const Transcription& transcript) {
  const Tier words = DisplayTier(transcript);
  if (words.empty()) return {};
  auto next = words.begin();
  return MapEach(SplitSentences(transcript.display, Locale::Named(transcript.language)),
                 [&](const std::string& sentence) {
                   const auto first = next;
                   return Tier(first, next += std::min<std::ptrdiff_t>(Size(SplitTokens(sentence)),
                                                                       words.end() - next));
                 });
}

std::vector<Cue> SubtitleCues(const Tier& sentence) {
  std::vector<Cue> cues;
  for (const Cue& line : InLines(MapEach(sentence, [](const TimedText& word) {
         const double end = std::min(word.end_seconds, word.start_seconds + kLongestCueSeconds);
         return Cue{word.start_seconds, end, word.text};
       }))) {
    if (cues.empty() || cues.back().text.find('\n') != std::string::npos ||
        line.end_seconds - cues.back().start_seconds > kLongestCueSeconds) {
      cues.push_back(line);
    } else {
      cues.back().text += '\n' + line.text;
      cues.back().end_seconds = line.end_seconds;
    }
  }
  return cues;
}

}  // namespace meant
