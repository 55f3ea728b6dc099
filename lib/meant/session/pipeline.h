// All that stands between a stretch of speech and its transcription.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "meant/language/ngram.h"
#include "meant/profile/calibration.h"
#include "meant/rescore/general_language.h"
#include "meant/transcription.h"
#include "meant/vad/vad.h"

namespace meant {

/// What to work out beside the words.
struct Details {
  /// Times and confidences of words, which cost a lattice and an alignment.
  bool words = false;
  int alternatives = 0;
  /// As in Request.
  bool for_tuning = false;
  /// Only what the vad takes for speech is recognised, and roughly.
  bool is_draft = false;
};

/// A stretch of speech, and what was made of it.
struct Utterance {
  Speech speech;
  std::vector<Hypothesis> hypotheses{};
  Transcription result{};
  /// Above 0, it is better to give these words than none. It needs word details.
  double worth = 0;

  bool has_words() const { return !result.text.empty(); }
};

/// The paper's methods have a recogniser and nothing more. Copies are cheap, and threads may share
/// one.
struct Pipeline {
  std::shared_ptr<const Recogniser> recogniser;
  /// With none, all sound is taken for speech, and a pause always ends a sentence.
  std::shared_ptr<const Vad> vad{};
  /// They tell whether a sentence is unfinished.
  std::vector<std::shared_ptr<const NgramModel>> grammars{};
  /// It tells names from other words. May be null.
  std::shared_ptr<const GeneralLanguage> general{};
  /// Whether the recogniser can say anything.
  bool is_open = false;
  /// With none, confidences are shares of the hypotheses' probability.
  std::optional<Curves> calibration{};
  /// Whether the recogniser can tell words from other sounds.
  bool knows_noise = false;
  /// As in Request.
  std::vector<Sentence> commands{};
  /// As in Vad::Find.
  bool in_company = false;
  Locale locale{};
  /// Keeps alive whatever the others borrow from.
  std::shared_ptr<const void> owner{};

  FoundSpeech Find(Piece piece, float last_level_db = -HUGE_VALF) const;
  /// Sound that the vad muted is put back if the recogniser finds likely words in it.
  Utterance Understand(Speech speech, const Details& details) const;
  /// The one that the speaker seldom makes inside a sentence.
  double OwnPause() const {
    return vad ? vad->voice().live_pause_seconds.value_or(vad->voice().pause_seconds)
               : Voice::kShortestPause;
  }
  /// The pause at which a file is tried as two sentences.
  double PauseInFiles() const;
  /// The utterances must have words.
  bool IsUnfinished(const Utterance& utterance) const;
  bool RunsOn(const Utterance& utterance, const Utterance& next) const;
  /// Whether the first word of a display keeps its capital inside a sentence.
  bool StartsWithName(const std::string& display) const;
  /// Takes the full stop from one display, and the capital from the next.
  void WriteAsOne(std::string& first, std::string& next) const;

 private:
  Utterance Recognise(Speech speech, const Details& details) const;
};

}  // namespace meant
