#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "meant/language/language.h"
#include "meant/pretrained/hub/adapted_model.h"
#include "meant/profile/history.h"
#include "meant/profile/hmm_system.h"
#include "meant/rescore/rescoring_system.h"
#include "meant/vad/voice.h"

namespace meant {

/// All that is needed to transcribe one speaker, and to add to their enrolment.
/// The format is in docs/formats.md.
struct Profile {
  static constexpr int kFormatVersion = 3;

  std::string speaker;
  Lexicon lexicon;
  NgramModel grammar;
  /// If so, adding recordings makes it anew.
  bool grammar_is_from_takes = false;
  BiasingText biasing;
  std::vector<Take> takes;
  /// None if no take's audio was ever at hand.
  std::optional<Voice> voice;
  /// The confusions to tell people of: those that were heard before anything was adapted to them.
  ConfusionCounts habits;
  History history;

  /// The recognisers. There is at least one.
  AdaptedModels pretrained;
  std::optional<HmmSystem> hmms;

  /// With pretrained models: how the recognisers are combined, each method's word errors in the
  /// folds, and what to expect of `best`.
  RescoringSystem rescoring;
  std::map<Method, ErrorCounts> pretrained_errors;
  WerEstimate pretrained_estimate;

  const Locale& locale() const { return lexicon.locale(); }
  const WerEstimate& estimate() const {
    return pretrained.empty() ? Hmms("best").estimate : pretrained_estimate;
  }
  /// Throws an InputError that names `user` if there are none.
  const HmmSystem& Hmms(const std::string& user) const;
  /// Throws InputError unless `name` is "" or that of its language.
  void RequireLanguage(const std::string& name) const;
  /// What `best` stands for.
  Method Runs(Method method) const;
  /// In the folds. Nothing if the profile lacks the method.
  std::optional<ErrorCounts> ErrorsOf(Method method) const;
  Trend trend() const {
    return history.TrendSince(ErrorsOf(Method::kBest).value_or(ErrorCounts()),
                              pretrained.empty() || HasAdapters());
  }
  /// What `habits` stand out from. Empty if that is not known.
  DoubleMatrix typical_confusions() const {
    return hmms ? hmms->model.si_confusions : DoubleMatrix();
  }

  /// Takes these pretrained models. Unless all is as it was, forgets how the last were combined.
  void SetPretrained(AdaptedModels models);
  /// Drops the other pretrained models, and of how all were combined keeps only C. Throws
  /// InputError unless `name` is one of them.
  void KeepOnly(const std::string& name);
  /// Whether every pretrained model has one, and there is such a model.
  bool HasAdapters() const;
  /// Those that something was learnt from, with training or without.
  std::vector<const Take*> LearntTakes() const;
  /// 0 if there is no take.
  int LastBatch() const;
  /// The indices of the takes by their batches, and in a random order within one.
  std::vector<int> RecentFirst() const;
  /// If so, only starting afresh can rid the profile of all that it has learnt from the take.
  bool HasTrainedOn(const Take& take) const;
  /// Those of the lexicon that the speaker has been heard to say.
  std::set<std::string> EnrolledWords() const;
  /// Of all the takes, with their long pauses shortened.
  double minutes() const;
  /// What a later enrolment inherits.
  Language language() const;
  /// Cuts `language` down to the words in use, and takes its lexicon and its biasing text. It must
  /// have the takes' words under their present numbers.
  void TakeWordsOf(Language& language);

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static Profile FromBytes(std::string_view bytes, const std::string& file);
  static Profile Load(const std::string& path);
  /// Atomically, and readable by its owner alone: it tells of a person's health.
  void Save(const std::string& path) const;
};

}  // namespace meant
