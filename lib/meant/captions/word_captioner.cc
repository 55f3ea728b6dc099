#include "meant/captions/word_captioner.h"

#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/whisper/hub.h"
#include "meant/whisper/whisper_recogniser.h"

namespace meant {

WordCaptioner::WordCaptioner(const std::string& pretrained)
    : recogniser_(MakeWhisperRecogniser(Whisper(FindPretrained(pretrained).folder))) {}

std::pair<Speech, std::unique_ptr<Hearing>> WordCaptioner::Hear(Piece piece) const {
  std::optional<Speech> speech = FindSpeech(std::move(piece));
  auto hearing = speech ? recogniser_->Listen(*speech, {}) : nullptr;
  if (!hearing || hearing->candidates.empty()) return {};
  return {std::move(*speech), std::move(hearing)};
}

std::vector<Cue> WordCaptioner::Caption(Piece piece) const {
  const auto [speech, hearing] = Hear(std::move(piece));
  if (!hearing) return {};
  const Sentence written = SplitWords(hearing->candidates[0].written);
  std::vector<Cue> words;
  for (const WordTime& time : hearing->Time(written)) {
    const auto [start, end] = speech.ToRecording(time);
    words.push_back({start, end, written[words.size()]});
  }
  return InLines(words);
}

std::vector<Phone> WordCaptioner::Pronounce(Piece piece, const Lexicon& lexicon) const {
  const auto hearing = Hear(std::move(piece)).second;
  if (!hearing) return {};
  std::vector<Phone> phones;
  for (const std::string& word : CleanWords(SplitWords(hearing->candidates[0].written), lexicon)) {
    const std::vector<Pronunciation> ways = WaysToSay(word, lexicon);
    if (!ways.empty()) phones.insert(phones.end(), ways[0].phones.begin(), ways[0].phones.end());
  }
  return phones;
}

}  // namespace meant
