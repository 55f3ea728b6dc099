#include "meant/session/pipeline.h"

#include <algorithm>
#include <utility>

#include "meant/base/text.h"
#include "meant/language/digits.h"
#include "meant/language/endings.h"
#include "meant/language/written.h"
#include "meant/session/alternatives.h"

namespace meant {
namespace {

/// The probability that a sound which the vad doubted is no speech of the speaker's.
float NoSpeech(const Speech& sound, const DecodeResult& decoded) {
  // Most are not. The HMMs find words in any sound, and so does a pretrained model in some music.
  constexpr float kMost = 0.7F;
  return std::max(decoded.no_speech.value_or(kMost), sound.is_unlike_speaker ? kMost : 0);
}

/// Whether a good part of the word does.
bool LiesIn(const Transcription::Word& word, const std::vector<WordTime>& sounds) {
  double shared = 0;
  for (const auto& [start, end] : sounds)
    shared += std::max(0.0, std::min(end, word.end_seconds) - std::max(start, word.start_seconds));
  return 3 * shared >= word.end_seconds - word.start_seconds;
}

}  // namespace

FoundSpeech Pipeline::Find(Piece piece, float last_level_db) const {
  if (vad) return vad->Find(piece, PauseInFiles(), last_level_db, in_company);
  FoundSpeech found;
  if (auto speech = FindSpeech(std::move(piece))) found.stretches.push_back(std::move(*speech));
  return found;
}

/// Each cut costs two more searches, and takes a word's neighbours from it. So where the grammar
/// lets one sentence run into the next, only a long pause is worth it.
double Pipeline::PauseInFiles() const {
  constexpr double kLongPause = 2;
  const double own = vad->voice().pause_seconds;
  return !grammars.empty() && ForbidsPairs(*grammars[0]) ? own : std::max(kLongPause, 2.5 * own);
}

bool Pipeline::IsUnfinished(const Utterance& utterance) const {
  return !Every(grammars, [&](const auto& grammar) {
    return !meant::IsUnfinished(utterance.hypotheses[0].words, *grammar);
  });
}

bool Pipeline::RunsOn(const Utterance& utterance, const Utterance& next) const {
  return !grammars.empty() && Every(grammars, [&](const auto& grammar) {
    return meant::RunsOn(utterance.hypotheses[0].words, next.hypotheses[0].words, *grammar);
  });
}

bool Pipeline::StartsWithName(const std::string& display) const {
  const std::string token = display.substr(0, display.find(' ')), word = WithoutMarks(token);
  return Uncapitalised(token, locale) == token ||
         (general && general->has_ngrams() &&
          (general->UsualSpelling(word) != ToLower(word) || !general->dictionary().Find(word)));
}

void Pipeline::WriteAsOne(std::string& first, std::string& next) const {
  first.erase(first.find_last_not_of('.') + 1);
  const std::string token = next.substr(0, next.find(' '));
  if (!StartsWithName(next)) next.replace(0, token.size(), Uncapitalised(token, locale));
}

Utterance Pipeline::Understand(Speech speech, const Details& details) const {
  const std::shared_ptr<const Speech> unmuted = std::exchange(speech.unmuted, nullptr);
  if (details.is_draft) {
    if (speech.empty()) return {};
    Pipeline rough{recogniser->ForDrafts()};
    rough.locale = locale;
    return (rough.recogniser ? rough : *this).Recognise(std::move(speech), {});
  }
  // Beside speech, the HMMs would only make more words of a cough or a stammer.
  if (!unmuted || (!knows_noise && !speech.empty())) return Recognise(std::move(speech), details);
  Details weighed = details;
  weighed.words = true;
  Utterance whole = Recognise(*unmuted, weighed);
  const auto is_clear = [&](const Transcription::Word& word) {
    return !LiesIn(word, speech.muted);
  };
  // Most such sounds are breaths, which the recogniser passes over.
  if (!speech.empty() && whole.has_words() && Every(whole.result.words, is_clear)) return whole;
  Utterance sure =
      speech.empty() ? Utterance{std::move(speech)} : Recognise(std::move(speech), weighed);
  const bool finds_words =
      Size(whole.result.words) > Size(sure.result.words) && whole.worth > sure.worth;
  return std::move(finds_words ? whole : sure);
}

Utterance Pipeline::Recognise(Speech speech, const Details& details) const {
  constexpr int kEnoughForProbabilities = 50;
  // A lost word costs the speaker about three times what a stray one does.
  constexpr double kWorthKeeping = 0.25;
  Utterance utterance{std::move(speech)};
  Speech& heard = utterance.speech;
  Transcription& result = utterance.result;
  result.language = locale.tag();
  if (heard.is_overloaded) result.warnings.emplace_back(kOverloadWarning);
  if (vad && !vad->voice().channels.mixtures.empty() && heard.cepstra.empty()) {
    heard.cepstra = vad->voice().channels.front_end.Cepstra(heard.audio);
    heard.is_far = vad->voice().channels.Restore(heard.cepstra);
  }
  if (heard.is_far && !heard.is_overloaded) result.warnings.emplace_back(kChannelWarning);

  const bool weighs = details.words || details.alternatives > 0;
  const std::unique_ptr<DecodeResult> decoded = recogniser->Decode(
      heard, {weighs ? std::max(kEnoughForProbabilities, details.alternatives) : 1,
              details.for_tuning, commands});
  result.heard = Join(decoded->phones, " ");
  const std::vector<Hypothesis>& hypotheses = utterance.hypotheses = decoded->hypotheses;
  if (hypotheses.empty()) return utterance;

  const Sentence& best = hypotheses[0].words;
  const std::string& written = hypotheses[0].written;
  result.text = Join(best, " ");
  result.display = written.empty() ? WrittenSentence(best, locale) : AsSentence(written, locale);
  if (written.empty() && locale.is_english()) result.display = WithDigits(result.display);
  result.alternatives = WithProbabilities(hypotheses);
  if (!details.words || best.empty()) return utterance;
  const Confidences confidences = calibration
                                      ? calibration->Apply(hypotheses, decoded->FeaturesOfBest())
                                      : SharesOf(hypotheses);
  for (const double confidence : confidences.words)
    utterance.worth += confidence * (1 - NoSpeech(heard, *decoded)) - kWorthKeeping;
  const std::vector<WordTime> times = decoded->Time(best);
  for (int i = 0; i < Size(best); ++i) {
    const auto [start, end] = heard.ToRecording(times[i]);
    result.words.push_back({best[i], start, end, confidences.words[i]});
  }
  result.confidence = confidences.sentence;
  return utterance;
}

}  // namespace meant
