// Between the installed headers and the layers below them.
#pragma once

#include <mutex>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/enrol/enroll.h"
#include "meant/session/pipeline.h"
#include "meant/speaker.h"

namespace meant {

class ListenerReporter : public Reporter {
 public:
  /// `listener` must outlive it.
  explicit ListenerReporter(const Listener& listener) : listener_(listener) {}

  void Note(const std::string& message) override;
  void Progress(const std::string& task, int done, int total) override;

 private:
  const Listener& listener_;
  std::mutex mutex_;
};

/// The words of a caller's string, as they would be read from a file.
std::vector<std::string> Tokens(const std::string& text);

/// Throws Error unless a caller's λ is from 0 to 1.
std::optional<float> CheckedLambda(std::optional<double> lambda);

struct SpeakerProfile::State {
  Profile profile;
  /// Of the enrolment that has just made it, if one has.
  EnrolmentOutcome outcome{};
};

inline namespace v1 {
/// For the project's own programs, which show more of a profile than the installed API does.
struct ProfileAccess {
  static const Profile& Of(const SpeakerProfile& speaker) { return speaker.state_->profile; }
  static const EnrolmentOutcome& OutcomeOf(const SpeakerProfile& speaker) {
    return speaker.state_->outcome;
  }
  static SpeakerProfile From(Profile profile) {
    return SpeakerProfile(
        std::make_shared<SpeakerProfile::State>(SpeakerProfile::State{std::move(profile)}));
  }
};

struct TranscriberAccess {
  static Locale LocaleOf(const SpeakerTranscriber& transcriber);
  /// What a Session with that rate and that prompt would run.
  static Pipeline PipelineOf(const SpeakerTranscriber& transcriber, int sample_rate,
                             const std::string& prompt);
};
}  // namespace v1

}  // namespace meant
