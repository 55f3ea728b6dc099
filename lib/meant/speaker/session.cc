#include "meant/speaker/session.h"

#include <algorithm>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/language/written.h"
#include "meant/speaker/alternatives.h"

namespace meant::internal {

void Session::Accept(Span<const float> samples, int sample_rate) {
  if (!splitter_) {
    const auto take = [this](Piece piece) {
      ThrowIfCancelled();
      if (const auto speech = FindSpeech(std::move(piece))) Accept(*speech);
    };
    splitter_.emplace(sample_rate, take,
                      SplitOptions{recogniser_->longest_seconds(), options_.pause_seconds});
  }
  splitter_->Push(samples);
}

std::vector<Candidate> Session::Accept(const Speech& speech) {
  std::vector<Candidate> candidates = Append(speech, transcription_);
  const bool has_words = !candidates.empty() && !candidates[0].words.empty();
  if (options_.on_sentence) {
    const Transcription sentence = std::exchange(transcription_, {});
    if (has_words) options_.on_sentence(sentence);
  }
  // After the sentence is out, so that nobody waits for it.
  if (auto adapted = has_words ? recogniser_->Adapted(speech) : nullptr)
    recogniser_ = std::move(adapted);
  return candidates;
}

Transcription Session::Partial() const {
  Transcription so_far = transcription_;
  if (const auto speech = splitter_ ? FindSpeech(splitter_->Pending()) : std::nullopt)
    Append(*speech, so_far);
  return so_far;
}

Transcription Session::Finish() {
  if (splitter_) splitter_->Finish();
  return std::exchange(transcription_, {});
}

std::vector<Candidate> Session::Append(const Speech& speech, Transcription& transcription) const {
  constexpr int kEnoughForProbabilities = 50;
  const bool weighs = options_.word_details || options_.alternatives > 0;
  const std::unique_ptr<Hearing> hearing = recogniser_->Listen(
      speech,
      {weighs ? std::max(kEnoughForProbabilities, options_.alternatives) : 1, options_.for_tuning});
  AppendWords(transcription.heard, Join(hearing->phones, " "));
  const std::vector<Candidate>& candidates = hearing->candidates;
  if (candidates.empty()) return {};

  const Sentence& best = candidates[0].words;
  AppendWords(transcription.text, Join(best, " "));
  const std::string& written = candidates[0].written;
  AppendWords(transcription.display, WithDigits(written.empty() ? WrittenSentence(best) : written));
  Alternatives& alternatives = transcription.alternatives;
  if (alternatives.empty()) alternatives.push_back({"", 1});
  alternatives =
      Joined(std::move(alternatives), WithProbabilities(candidates), options_.alternatives);
  if (!options_.word_details) return candidates;
  const std::vector<double> confidences = Confidences(candidates);
  const std::vector<WordTime> times = hearing->Time(best);
  for (int i = 0; i < Size(best); ++i) {
    transcription.words.push_back({best[i], speech.ToRecording(times[i].start_seconds),
                                   speech.ToRecording(times[i].end_seconds), confidences[i]});
  }
  return candidates;
}

}  // namespace meant::internal
