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
  /// If set, it first sees each piece that holds some sound. One that it claims, such as a command,
  /// is no part of any sentence.
  std::function<bool(const Piece&, const DecodedPiece&)> claims{};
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

  /// Waits no longer for the rest of a sentence.
  void EndSentence();
  /// From the next piece on.
  void Use(Pipeline pipeline);
  const Pipeline& pipeline() const { return pipeline_; }

  /// Whether some words have been recognised and not yet given out.
  bool is_holding() const { return held_.has_value(); }
  /// Where the audio begins that has not been recognised.
  double pending_start_seconds() const {
    return splitter_ ? splitter_->pending_start_seconds() : 0;
  }
  /// Whether the vad finds speech in the last moments of that.
  bool IsSpeaking() const;
  /// A rough `display` of the sentence that is being said, if there is a new one. It never waits:
  /// each call starts the next on another thread, if that is due. It changes no result.
  std::optional<Utterance> Draft();

 private:
  void Hear(const Piece& piece);
  std::vector<Hypothesis> Add(Utterance next);
  /// Starts on the piece that the splitter plans to cut, or stops if it plans none.
  void KeepAhead();
  /// The held sentence and the next as one, if that is the likelier.
  std::optional<Utterance> AsOne(const Utterance& next, bool runs_on) const;
  void EndIfNothingFollows();
  bool IsSure(const Utterance& utterance) const;
  /// Adds what is held to the transcription, and returns it.
  Utterance Release();

  Pipeline pipeline_;
  SessionOptions options_;
  Details details_;
  std::optional<Splitter> splitter_;
  std::optional<LookAhead> ahead_;
  std::optional<LookAhead> drafting_;
  /// The pending samples that the last draft was of.
  std::size_t drafted_ = 0;
  std::int64_t samples_ = 0;
  float level_db_ = -HUGE_VALF;
  /// The last sentence, while more of it may come.
  std::optional<Utterance> held_;
  Transcription transcription_;
};

}  // namespace internal
}  // namespace meant
