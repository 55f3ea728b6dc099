#include "meant/scoring.h"

#include "meant/api/adapters.h"
#include "meant/score/transcript_errors.h"

namespace meant {
inline namespace v1 {
namespace {

WordErrorTally Tally(const ErrorCounts& counts) {
  return {counts.correct, counts.substitutions, counts.deletions, counts.insertions};
}

ErrorCounts Counts(const WordErrorTally& tally) {
  return {tally.correct, tally.substitutions, tally.deletions, tally.insertions};
}

}  // namespace

double WordErrorTally::Percent() const { return Counts(*this).Percent(); }

WordErrorTally& WordErrorTally::operator+=(const WordErrorTally& other) {
  return *this = Tally(Counts(*this) += Counts(other));
}

WordErrorTally ScoreSentence(const std::string& reference, const std::string& hypothesis) {
  return ScoreSentence(reference, hypothesis, "");
}

WordErrorTally ScoreSentence(const std::string& reference, const std::string& hypothesis,
                             const std::string& language) {
  return Tally(
      ScoreUtterance(Tokens(reference), Tokens(hypothesis), {Locale::Named(language)}).counts);
}

WordErrorTally ScoreFiles(const std::string& reference_path, const std::string& hypothesis_path,
                          const Listener& listener) {
  return ScoreFiles(reference_path, hypothesis_path, listener, "");
}

WordErrorTally ScoreFiles(const std::string& reference_path, const std::string& hypothesis_path,
                          const Listener& listener, const std::string& language) {
  ListenerReporter reporter(listener);
  ErrorCounts total;
  for (const auto& utterance :
       ScoreTranscripts(reference_path, hypothesis_path, reporter, {Locale::Named(language)})) {
    total += utterance.counts;
  }
  return Tally(total);
}

}  // namespace v1
}  // namespace meant
