#include "meant/speaker/judge_whisper.h"

#include <algorithm>

#include "meant/base/parallel.h"
#include "meant/language/transcripts.h"
#include "meant/speaker/methods.h"
#include "meant/whisper/log_mel.h"
#include "meant/whisper/whisper_recogniser.h"

namespace meant {
namespace {

bool HasLearnt(const WhisperSystem::Half& half, const Take& take) {
  return std::count(half.learnt.begin(), half.learnt.end(), take.checksum) > 0;
}

ErrorCounts ErrorsOf(const Hearing& hearing, const Sentence& said) {
  return CountErrors(said, hearing.candidates.empty() ? Sentence() : hearing.candidates[0].words);
}

}  // namespace

Audition HearHeldOut(const Whisper& whisper, const std::vector<Excerpt>& excerpts,
                     const HmmFolds& hmms, const Profile& profile,
                     const std::shared_ptr<const Repertoire>& repertoire, Reporter& reporter) {
  const std::vector<WhisperSystem::Half>& halves = profile.whisper->halves;
  const Lexicon& lexicon = repertoire->lexicon();
  const auto pretrained = MakeWhisperRecogniser(whisper, lexicon);
  std::vector<Rescorer::Parts> parts;
  for (const WhisperSystem::Half& half : halves) {
    std::vector<const Take*> learnt;
    for (const Take& take : profile.takes) {
      if (HasLearnt(half, take)) learnt.push_back(&take);
    }
    parts.push_back({MakeWhisperRecogniser(whisper.With(half.adapter, "the profile"), lexicon),
                     nullptr,
                     repertoire,
                     WordsOf(learnt, profile.lexicon),
                     RescoringSystem::Generic(lexicon.phones()).edits,
                     {}});
  }

  Audition audition;
  ProgressCounter progress(reporter, "trying Whisper on recording", Size(excerpts));
  for (const Excerpt& excerpt : excerpts) {
    const Take& take = *excerpt.take;
    const int half = !halves.empty() && HasLearnt(halves[0], take) ? 1 : 0;
    if (half >= Size(halves)) continue;
    const Speech speech{{excerpt.Samples(), LogMel::kSampleRate}};
    parts[half].hmms = hmms.without(take);
    const auto tuned = parts[half].whisper->Listen(speech, {});
    HeldOut heard{CleanWords(excerpt.words, lexicon), Rescorer(parts[half]).Gather(speech, *tuned),
                  half};
    heard.evidence.Admit(heard.said, *repertoire);
    audition.pretrained += ErrorsOf(*pretrained->Listen(speech, {}), heard.said);
    audition.tuned += ErrorsOf(*tuned, heard.said);
    audition.recordings.push_back(std::move(heard));
    progress.Step();
  }
  return audition;
}

void JudgeWhisper(const Whisper& whisper, const std::vector<Excerpt>& excerpts,
                  const HmmFolds& hmms, const RescoringOptions& options, Profile& profile,
                  Reporter& reporter) {
  const auto repertoire = RepertoireOf(profile.language());
  Audition audition = HearHeldOut(whisper, excerpts, hmms, profile, repertoire, reporter);
  if (audition.recordings.empty()) return;
  LearntRescoring learnt = LearnRescoring(std::move(audition.recordings), *repertoire, options);
  profile.rescoring = std::move(learnt.system);
  profile.methods[Method::kPretrained].errors = audition.pretrained;
  profile.methods[Method::kTuned].errors = audition.tuned;
  profile.methods[Method::kRescored].errors = learnt.errors;
}

}  // namespace meant
