#include "meant/enrol/enroll.h"

#include <set>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll_hmms.h"
#include "meant/enrol/enroll_pretrained.h"
#include "meant/enrol/enroll_rescoring.h"
#include "meant/enrol/takes.h"
#include "meant/hmm/default_models.h"
#include "meant/language/transcripts.h"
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

/// From two minutes of the takes at most, spread over them all. If none can be read again, what was
/// learnt before stays.
void LearnVoice(const FrontEnd& front_end, Profile& profile) {
  constexpr double kEnoughSeconds = 120, kLongestSeconds = 30;
  std::vector<const Take*> takes = profile.LearntTakes();
  Random(1).Shuffle(takes);
  std::vector<Audio> speech;
  double seconds = 0;
  for (int n = 0; n < Size(takes) && seconds < kEnoughSeconds; ++n) {
    ThrowIfCancelled();
    FaultOf([&] {
      Audio& audio =
          speech.emplace_back(Resample(ReadAudioAgain(*takes[n]), front_end.sample_rate()));
      if (audio.seconds() > kLongestSeconds) {
        audio = TrimSilences(std::move(audio));
        audio.samples.resize(
            std::min(Size(audio.samples), static_cast<int>(kLongestSeconds * audio.sample_rate)));
      }
      seconds += audio.seconds();
    });
  }
  // A few new takes know less of the speaker than all the earlier ones did.
  if (speech.empty() ||
      (profile.voice && seconds < kEnoughSeconds && 2 * speech.size() < takes.size()))
    return;
  profile.voice = Voice::Learn(GeneralVadModel(), speech, front_end);
}

void EnrollPretrained(const PretrainedModels& models, const Language& language,
                      const HmmFolds& hmms, const RescoringOptions& options, Profile& profile,
                      Reporter& reporter) {
  const Segments segments = SegmentsOf(profile, models, hmms.mismatched, reporter);
  if (!segments.lost.empty()) {
    reporter.Note("the pretrained models need audio, and cannot hear " +
                  Counted(segments.lost.size(), "earlier recording") +
                  " again: " + segments.lost[0]);
  }
  // Each adapter takes minutes, so there are only two folds. A take's segments share one.
  const auto text_of = [&](const Take& take) {
    return CleanWords(take.recording.words, profile.lexicon);
  };
  Folds folds(MapEach(segments.list, [&](const Segment& each) { return text_of(*each.take); }),
              language, /*any_words=*/true, 2);
  for (int n = 1; n < Size(segments.list); ++n) {
    if (segments.list[n].take == segments.list[n - 1].take) folds.KeepWithLast(n);
  }
  if (!profile.hmms && segments.list.empty() && segments.lost.empty())
    throw InputError("no recording can be used for enrolment");
  TrainAdapters(models, segments, folds, profile.lexicon, profile.pretrained, reporter);
  if (!profile.hmms) profile.grammar = folds.Grammar(folds.count());
  // What was learnt from all the recordings is worth more than what could be from the rest.
  if (!segments.lost.empty() && profile.pretrained_errors[Method::kTuned].reference_length() > 0)
    return;
  const LanguageModel g(profile.language(), ShippedGeneralLanguage(profile.lexicon.phones()));
  if (!profile.hmms) profile.habits = CountHabits(segments.list, g.vocabulary());
  EnrollRescoring(models, segments.list, folds, hmms, g, options, profile, reporter);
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

Profile Enroll(Profile start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter) {
  Profile profile = std::move(start);
  // First, so that nobody waits for the HMMs only to hear that a model is missing.
  const PretrainedModels models = OpenModels(profile.pretrained);
  for (int n = 0; n < Size(models); ++n) models[n]->With(profile.pretrained[n].adapter.lora);

  if (profile.speaker.empty()) profile.speaker = SpeakerOf(recordings, reporter);
  AddTakes(recordings, language.lexicon, profile, reporter);
  profile.TakeWordsOf(language);
  std::optional<HmmSystem>& hmms = profile.hmms;
  const HmmFolds folds =
      hmms ? EnrollHmms(language, options.paper, options.personal, *hmms, profile, reporter)
           : HmmFolds();
  if (!models.empty())
    EnrollPretrained(models, language, folds, options.rescoring, profile, reporter);
  LearnVoice(hmms ? hmms->model.front_end : options.front_end, profile);
  for (Take& take : profile.takes) take.held.reset();
  return profile;
}

}  // namespace meant
