#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/speaker/paper_methods.h"
#include "meant/speaker/personal_system.h"

namespace meant {

/// All that is needed to transcribe one speaker, and to add to their enrolment.
/// The format is in docs/formats.md.
struct Profile {
  static constexpr int kFormatVersion = 1;

  std::string speaker;
  Model model;
  Lexicon lexicon;
  NgramModel grammar;
  /// If so, adding recordings makes it anew.
  bool grammar_is_from_takes = false;
  StaticGraph word_graph;

  std::vector<Take> takes;
  std::vector<float> mean;
  PaperSystem paper;
  PersonalSystem personal;
  /// The confusions to tell people of. Those of `paper` lack the steady ones, which MLLR absorbs.
  ConfusionCounts habits;
  /// What `best` runs. Method::kBest is the personal system.
  Method best = Method::kBest;
  PerMethod<Tuning> tunings;
  /// Word errors in the folds. Those of Method::kBest are the personal system's.
  PerMethod<ErrorCounts> fold_errors;

  std::string Bytes() const;
  /// Throws InputError for a damaged or newer file. `file` is for messages.
  static Profile FromBytes(std::string_view bytes, const std::string& file);
  static Profile Load(const std::string& path);
  /// Atomically, and readable by its owner alone: it tells of a person's health.
  void Save(const std::string& path) const;
};

}  // namespace meant
