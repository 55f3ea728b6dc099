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
void LearnVoice(Profile& profile) {
  constexpr double kEnoughSeconds = 120, kLongestSeconds = 30;
  std::vector<const Take*> takes = profile.HmmTakes();
  Random(1).Shuffle(takes);
  std::vector<Audio> speech;
  double seconds = 0;
  for (int n = 0; n < Size(takes) && seconds < kEnoughSeconds; ++n) {
    ThrowIfCancelled();
    FaultOf([&] {
      Audio& audio = speech.emplace_back(
          Resample(ReadAudioAgain(*takes[n]), profile.model.front_end.sample_rate()));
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
  profile.voice = Voice::Learn(GeneralVadModel(), speech, profile.model.front_end);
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
          {"hmm-scores", &rescoring.hmms}};
}

Profile Enroll(Profile start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter) {
  Profile profile = std::move(start);
  // First, so that nobody waits for the HMMs only to hear that Whisper is missing.
  const auto whisper = profile.whisper ? std::optional(profile.whisper->Open()) : std::nullopt;
  if (whisper) profile.whisper->adapter.CheckFits(whisper->sizes(), "the adapter");
  std::vector<std::uint32_t> earlier;
  for (const Take& take : profile.takes) earlier.push_back(take.checksum);

  if (profile.speaker.empty()) profile.speaker = SpeakerOf(recordings, reporter);
  ReadTakes(recordings, profile.model.front_end, language.lexicon, profile.takes, reporter);
  profile.TakeWordsOf(language);

  const HmmFolds hmms = LearnHmms(language, options.paper, options.personal, profile, reporter);
  LearnVoice(profile);
  if (whisper) {
    const Segments segments = SegmentsOf(profile, *whisper, reporter);
    if (!segments.lost.empty()) {
      reporter.Note("Whisper needs audio, and cannot hear " +
                    Counted(segments.lost.size(), "earlier recording") +
                    " again: " + segments.lost[0]);
    }
    if (!options.keeps_adapter) {
      TeachWhisper(*whisper, segments, earlier, hmms.words_come_again, options.adapter,
                   *profile.whisper, reporter);
    }
    // What was learnt from all the recordings is worth more than what could be from the rest.
    if (segments.lost.empty() || profile.methods[Method::kTuned].errors.reference_length() == 0)
      JudgeWhisper(*whisper, segments.list, hmms, options.rescoring, profile, reporter);
  }
  for (Take& take : profile.takes) take.held.reset();
  return profile;
}

}  // namespace meant
