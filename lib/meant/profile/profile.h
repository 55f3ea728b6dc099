#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "meant/hmm/paper_system.h"
#include "meant/hmm/personal_system.h"
#include "meant/language/language.h"
#include "meant/pretrained/adapted_model.h"
#include "meant/profile/wer_estimate.h"
#include "meant/recogniser/method.h"
#include "meant/rescore/rescoring_system.h"
#include "meant/vad/voice.h"

namespace meant {

/// All that is needed to transcribe one speaker, and to add to their enrolment.
/// The format is in docs/formats.md.
struct Profile {
  static constexpr int kFormatVersion = 3;

  /// What the folds chose for a method, and its word errors there.
  struct Judged {
    Tuning tuning;
    ErrorCounts errors;
  };

  std::string speaker;
  Model model;
  Lexicon lexicon;
  NgramModel grammar;
  /// If so, adding recordings makes it anew.
  bool grammar_is_from_takes = false;
  BiasingText biasing;
  StaticGraph word_graph;

  std::vector<Take> takes;
  std::vector<float> mean;
  PaperSystem paper;
  PersonalSystem personal;
  /// The confusions to tell people of. Those of `paper` lack the steady ones, which MLLR absorbs.
  ConfusionCounts habits;
  std::optional<WhisperSystem> whisper;
  /// Only with `whisper`.
  RescoringSystem rescoring;
  std::map<Method, Judged> methods;
  /// The HMM method that did best.
  Method best = Method::kPersonal;
  /// None if no take's audio was ever at hand, as in version 1.
  std::optional<Voice> voice;
  /// Of `best` with the HMMs alone, and with Whisper.
  WerEstimate hmm_estimate;
  WerEstimate pretrained_estimate;
  /// What the first of those rests on. For the second, see `rescoring`.
  std::vector<Attempt> hmm_attempts;

  const WerEstimate& estimate() const { return whisper ? pretrained_estimate : hmm_estimate; }
  /// What `best` stands for.
  Method Runs(Method method) const {
    if (method != Method::kBest) return method;
    return whisper ? Method::kRescored : best;
  }
  /// Takes another pretrained model, or none, and forgets what was learnt of the last.
  void SetWhisper(std::optional<WhisperSystem> system);
  /// Those that the HMMs learnt from.
  std::vector<const Take*> HmmTakes() const;
  /// Of all the takes, with their long pauses shortened.
  double minutes() const;
  /// What a later enrolment inherits.
  Language language() const;
  /// Cuts `language` down to the words in use, and takes its lexicon and its leanings. It must have
  /// the takes' words under their present numbers.
  void TakeWordsOf(Language& language);

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static Profile FromBytes(std::string_view bytes, const std::string& file);
  static Profile Load(const std::string& path);
  /// Atomically, and readable by its owner alone: it tells of a person's health.
  void Save(const std::string& path) const;
};

}  // namespace meant
