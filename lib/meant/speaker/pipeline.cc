#include "meant/speaker/pipeline.h"

#include <algorithm>
#include <numeric>

#include "meant/base/text.h"
#include "meant/language/endings.h"
#include "meant/language/written.h"
#include "meant/speaker/alternatives.h"

namespace meant {

FoundSpeech Pipeline::Find(Piece piece, float last_level_db) const {
  if (finder) return finder->Find(std::move(piece), PauseInFiles(), last_level_db);
  FoundSpeech found;
  if (auto speech = FindSpeech(std::move(piece))) found.stretches.push_back(std::move(*speech));
  return found;
}

/// Each cut costs two more searches, and takes a word's neighbours from it. So where the grammar
/// lets one sentence run into the next, only a long pause is worth it.
double Pipeline::PauseInFiles() const {
  constexpr double kLongPause = 2;
  const double own = finder->voice().pause_seconds;
  return !grammars.empty() && ForbidsPairs(*grammars[0]) ? own : std::max(kLongPause, 2.5 * own);
}

bool Pipeline::IsUnfinished(const Utterance& utterance) const {
  return !Every(grammars, [&](const auto& grammar) {
    return !meant::IsUnfinished(utterance.candidates[0].words, *grammar);
  });
}

Utterance Pipeline::Understand(Speech speech, const Details& details) const {
  constexpr int kEnoughForProbabilities = 50;
  Utterance utterance{std::move(speech)};
  Speech& heard = utterance.speech;
  Transcription& result = utterance.result;
  if (heard.is_overloaded) result.warnings.emplace_back(kOverloadWarning);
  if (front_end != nullptr && heard.cepstra.empty()) {
    heard.cepstra = front_end->Cepstra(heard.audio);
    heard.is_far = finder->voice().channels.Restore(heard.cepstra);
  }
  if (heard.is_far && !heard.is_overloaded) result.warnings.emplace_back(kChannelWarning);

  const bool is_doubtful = heard.least_confidence > 0;
  const bool weighs = details.words || details.alternatives > 0 || is_doubtful;
  const std::unique_ptr<Hearing> hearing = recogniser->Listen(
      heard, {weighs ? std::max(kEnoughForProbabilities, details.alternatives) : 1,
              details.for_tuning, details.hints});
  result.heard = Join(hearing->phones, " ");
  const std::vector<Candidate>& candidates = utterance.candidates = hearing->candidates;
  if (candidates.empty()) return utterance;

  const Sentence& best = candidates[0].words;
  const std::string& written = candidates[0].written;
  result.text = Join(best, " ");
  result.display = WithDigits(written.empty() ? WrittenSentence(best) : written);
  result.alternatives = WithProbabilities(candidates);
  if (!(details.words || is_doubtful) || best.empty()) return utterance;
  const Confidences confidences = calibration
                                      ? calibration->Apply(candidates, hearing->Doubt(), listening)
                                      : SharesOf(candidates);
  if (is_doubtful && std::reduce(confidences.words.begin(), confidences.words.end()) <
                         heard.least_confidence * Size(best))
    return {std::move(heard)};
  const std::vector<WordTime> times = hearing->Time(best);
  for (int i = 0; i < Size(best); ++i) {
    const auto [start, end] = heard.ToRecording(times[i]);
    result.words.push_back({best[i], start, end, confidences.words[i]});
  }
  result.confidence = confidences.sentence;
  return utterance;
}

}  // namespace meant
