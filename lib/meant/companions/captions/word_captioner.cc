#include "meant/companions/captions/word_captioner.h"

#include "meant/base/text.h"
#include "meant/language/tokens.h"
#include "meant/language/transcripts.h"
#include "meant/pretrained/hub/adapted_model.h"
#include "meant/pretrained/pretrained_recogniser.h"

namespace meant {

WordCaptioner::WordCaptioner(const std::string& pretrained, const Locale& locale)
    : recogniser_(
          MakeRecogniser(OpenModels(ChooseModels(pretrained, {}, locale), "", locale).at(0))) {}

std::pair<Speech, std::unique_ptr<DecodeResult>> WordCaptioner::Hear(Piece piece) const {
  std::optional<Speech> speech = FindSpeech(std::move(piece));
  auto decoded = speech ? recogniser_->Decode(*speech, {}) : nullptr;
  if (!decoded || decoded->hypotheses.empty()) return {};
  return {std::move(*speech), std::move(decoded)};
}

std::vector<Cue> WordCaptioner::Caption(Piece piece) const {
  const auto [speech, decoded] = Hear(std::move(piece));
  if (!decoded) return {};
  const Sentence written = SplitTokens(decoded->hypotheses[0].written);
  std::vector<Cue> words;
  for (const WordTime& time : decoded->Time(written)) {
    const auto [start, end] = speech.ToRecording(time);
    words.push_back({start, end, written[words.size()]});
  }
  return InLines(words);
}

std::vector<Phone> WordCaptioner::Pronounce(Piece piece, const Lexicon& lexicon) const {
  const auto decoded = Hear(std::move(piece)).second;
  if (!decoded) return {};
  std::vector<Phone> phones;
  for (const std::string& word : CleanWords(SplitWords(decoded->hypotheses[0].written), lexicon)) {
    const std::vector<Pronunciation> ways = WaysToSay(word, lexicon);
    if (!ways.empty()) phones.insert(phones.end(), ways[0].phones.begin(), ways[0].phones.end());
  }
  return phones;
}

}  // namespace meant
