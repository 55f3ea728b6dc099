// The one way from samples to words: for files, for live audio and for enrolment's own tests.
#pragma once

#include <functional>

#include "meant/session/look_ahead.h"

namespace meant {

struct SessionOptions {
  Details details{};
  /// A sentence that is less sure is left out.
  double min_confidence = 0;
  /// A pause this long ends a sentence. With 0, the audio is a file, and nobody is waiting.
  double pause_seconds = 0;
  /// After that pause, a sentence that is plainly unfinished waits a while for the rest.
  bool is_patient = false;
  /// If set, gets each sentence that has words or was left out, and the session keeps nothing of
  /// it.
  std::function<void(const Transcription&)> on_sentence{};
};

namespace internal {

/// What the installed Session runs. Nothing depends on how the samples are divided among calls.
class Session {
 public:
  Session(Pipeline pipeline, SessionOptions options);
  Session(const Session&) = delete;

  /// On the 16-bit scale, and always at one rate.
  void Accept(Span<const float> samples, int sample_rate);
  /// For speech that has been found already. Returns the hypotheses of its sentence so far.
  std::vector<Hypothesis> Accept(Speech speech);
  /// What Finish would give now.
  Transcription Partial() const;
  Transcription Finish();

 private:
  void Hear(Piece piece);
  std::vector<Hypothesis> Add(Utterance next);
  /// Starts on the piece that the splitter plans to cut, or stops if it plans none.
  void KeepAhead();
  /// The held sentence and the next as one, if that is the likelier.
  std::optional<Utterance> AsOne(const Utterance& next, bool runs_on) const;
  void EndIfNothingFollows();
  bool IsSure(const Utterance& utterance) const;
  /// Adds what is held to the transcription, and returns it.
  Utterance Release();
  void EndSentence();

  Pipeline pipeline_;
  SessionOptions options_;
  Details details_;
  std::optional<Splitter> splitter_;
  std::optional<LookAhead> ahead_;
  std::int64_t samples_ = 0;
  float level_db_ = -HUGE_VALF;
  /// The last sentence, while more of it may come.
  std::optional<Utterance> held_;
  Transcription transcription_;
};

}  // namespace internal
}  // namespace meant
