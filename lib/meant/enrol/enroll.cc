#include "meant/enrol/enroll.h"

#include <set>

#include "meant/base/text.h"
#include "meant/enrol/enroller.h"
#include "meant/enrol/takes.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

std::string SpeakerOf(const std::vector<Recording>& recordings, Reporter& reporter) {
  std::set<std::string> speakers;
  for (const Recording& recording : recordings) {
    if (recording.speaker != recording.id) speakers.insert(recording.speaker);
  }
  if (speakers.size() > 1) {
    reporter.Note("the recordings name " + Counted(speakers.size(), "speaker") +
                  ", but a profile is one person's; all are taken as one");
  }
  return speakers.size() == 1 ? *speakers.begin() : "";
}

}  // namespace

std::map<std::string, bool*> EnrollOptions::Parts() {
  return {{"similarity-alignment", &paper.similarity_alignment},
          {"multi-phone-events", &paper.multi_phone_events},
          {"base-smoothing", &paper.base_smoothing},
          {"lattice", &paper.phone_decoding.lattice},
          {"adapted-hearing", &paper.phone_decoding.adapted},
          {"fmllr", &personal.fmllr},
          {"map", &personal.map},
          {"durations", &personal.durations},
          {"network", &personal.network},
          {"network-adaptation", &personal.network_adaptation},
          {"confusions", &personal.confusions},
          {"confusion-context", &personal.confusion_context},
          {"class-sharing", &personal.class_sharing},
          {"templates", &personal.templates},
          {"whisper-confusions", &rescoring.own_confusions},
          {"own-weights", &rescoring.own_weights},
          {"hmm-scores", &rescoring.hmms},
          {"hmms", &hmms}};
}

Profile Enroll(const Profile& start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter, EnrolmentOutcome* outcome) {
  if (options.afresh && !options.trains) throw Error("starting afresh needs training");
  // First, so that nobody waits for the HMMs only to hear that a model is missing.
  const PretrainedModels models = OpenModels(start.pretrained, "", start.locale());
  for (int n = 0; n < Size(models); ++n) models[n]->With(start.pretrained[n].adapter.lora);

  Profile profile = start;
  if (profile.speaker.empty()) profile.speaker = SpeakerOf(recordings, reporter);
  const int followed =
      AddTakes(recordings, /*are_confirmed=*/!options.trains, language.lexicon, profile, reporter);
  const int dropped = ForgetTakes(
      [&](const Take& take) { return options.forgotten.count(take.file) > 0; }, language, profile);
  const int gone = ForgetTakes([&](const Take& take) { return options.afresh && !HasAudio(take); },
                               language, profile);
  if (gone > 0)
    reporter.Note("starting afresh forgets " + Counted(gone, "earlier recording") +
                  " whose audio is gone");
  profile.TakeWordsOf(language);
  std::vector<int> added;
  for (int n = 0, last = start.LastBatch(); n < Size(profile.takes); ++n) {
    if (profile.takes[n].batch > last) added.push_back(n);
  }
  // Several steps need it, and it is read only once while anybody holds it.
  const auto general = models.empty() ? nullptr : ShippedGeneralLanguage(profile.lexicon);
  Enroller enroller{start, models, language, options, profile, reporter};
  EnrolmentOutcome result;
  if (options.trains) {
    result = enroller.Train(added);
  } else {
    enroller.LearnAtOnce(added);
  }
  WerEstimate& estimate =
      profile.hmms && models.empty() ? profile.hmms->estimate : profile.pretrained_estimate;
  estimate.Forecast(profile.trend().telling);
  for (Take& take : profile.takes) take.held.reset();
  result.recordings = Size(start.takes) + Size(recordings) - followed - dropped - gone;
  if (outcome != nullptr) *outcome = result;
  return profile;
}

}  // namespace meant
