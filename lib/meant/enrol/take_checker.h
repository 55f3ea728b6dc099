// What can be told of one new take, while the speaker can still record it again.
#pragma once

#include <string>

#include "meant/hmm/acoustic/model.h"
#include "meant/vad/vad_model.h"

namespace meant {

/// The gravest first.
enum class TakeFlaw {
  kSilent,
  /// A breath, a tap or a buzz.
  kNotSpeech,
  /// It holds only the start of its text.
  kUnfinished,
  kClipped,
  kCutOff,
  kNone,
};

/// Knows nothing of the speaker, so it errs towards finding no flaw, and what it finds is only a
/// doubt. Threads may share one.
class TakeChecker {
 public:
  /// `dictionary` has the phones of the default models, and must outlive the checker.
  explicit TakeChecker(const Lexicon& dictionary);
  TakeChecker(const TakeChecker&) = delete;
  TakeChecker& operator=(const TakeChecker&) = delete;

  /// With no `text`, as in a language that the HMMs lack, none is found unfinished.
  TakeFlaw Check(const Audio& audio, const std::string& text) const;

  /// The test for kUnfinished. False if the dictionary has other phones after all.
  bool StopsEarly(const Audio& audio, const std::string& text) const;

 private:
  bool HoldsVoice(const Audio& audio) const;

  const Lexicon& dictionary_;
  /// For the telephone band, which every microphone has.
  Model model_;
  PackedGmms gmms_;
  VadModel detector_;
  PackedVadModel packed_detector_;
};

}  // namespace meant
