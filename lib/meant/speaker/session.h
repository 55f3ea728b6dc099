// The one way from samples to words: for files, for live audio and for enrolment's own tests.
#pragma once

#include <functional>
#include <memory>

#include "meant/recogniser/recogniser.h"
#include "meant/transcription.h"

namespace meant {

struct SessionOptions {
  /// Times and confidences of words, which cost a lattice and an alignment.
  bool word_details = false;
  int alternatives = 0;
  /// A pause this long ends a sentence. With 0, only long audio is cut, at its quietest.
  double pause_seconds = 0;
  /// If set, gets each sentence that has words, and the session keeps nothing of it.
  std::function<void(const Transcription&)> on_sentence{};
  /// As in Request.
  bool for_tuning = false;
};

namespace internal {

/// What the installed Session runs. Nothing depends on how the samples are divided among calls.
class Session {
 public:
  Session(std::shared_ptr<const Recogniser> recogniser, SessionOptions options)
      : recogniser_(std::move(recogniser)), options_(std::move(options)) {}
  Session(const Session&) = delete;

  /// On the 16-bit scale, and always at one rate.
  void Accept(Span<const float> samples, int sample_rate);
  /// For speech that has been found already. Returns its candidates.
  std::vector<Candidate> Accept(const Speech& speech);
  /// What Finish would give now.
  Transcription Partial() const;
  Transcription Finish();

 private:
  std::vector<Candidate> Append(const Speech& speech, Transcription& transcription) const;

  std::shared_ptr<const Recogniser> recogniser_;
  SessionOptions options_;
  std::optional<Splitter> splitter_;
  Transcription transcription_;
};

}  // namespace internal
}  // namespace meant
