// What a recipe leaves in WORK/results, read and scored. The layout is in docs/report.md.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/language/locale.h"
#include "meant/recogniser/method.h"
#include "meant/score/error_counts.h"

namespace meant {

/// One system's answers to a speaker's test recordings, in the order of the reference.
struct Decoding {
  std::vector<std::vector<std::string>> words;
  std::vector<ErrorCounts> errors;

  ErrorCounts Total() const;
};

struct SpeakerResults {
  const PerMethod<Decoding>& largest() const { return by_enrolment.rbegin()->second; }
  int largest_enrolment() const { return by_enrolment.rbegin()->first; }

  std::string name;
  std::string folder;
  std::optional<double> clinical_score;
  std::vector<std::string> ids;
  std::vector<std::vector<std::string>> said;
  /// Never empty.
  std::map<int, PerMethod<Decoding>> by_enrolment;

  /// Of speech, in each enrolment whose profile is there.
  std::map<int, double> minutes;

  /// These three are of the largest enrolment, and may be empty.
  std::map<double, Decoding> by_lambda;
  /// Phones, by recording id.
  std::map<std::string, std::string> heard;
  std::string profile_path;
};

struct SpeakerGroup {
  std::string name;
  /// Indices of speakers. Never empty.
  std::vector<int> members;
};

struct Experiment {
  bool Has(Method method) const;

  std::string title = "Results";
  Locale locale;
  std::vector<std::string> notes;
  std::vector<std::string> measures;
  std::vector<std::string> credits;
  /// Those that were run, each for every speaker and size.
  std::vector<Method> methods;
  std::vector<SpeakerResults> speakers;
  /// All speakers, then those of low and of high intelligibility if there are any.
  std::vector<SpeakerGroup> groups;
  /// A sentence on how low was told from high.
  std::string grouping;
};

/// Throws InputError for a missing or malformed file.
Experiment ReadExperiment(const std::string& work, Reporter& reporter);

}  // namespace meant
