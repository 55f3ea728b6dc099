#include "meant/speaker/judge_whisper.h"

#include <algorithm>

#include "meant/language/transcripts.h"
#include "meant/speaker/enrolment_tasks.h"
#include "meant/speaker/methods.h"
#include "meant/whisper/log_mel.h"
#include "meant/whisper/whisper_recogniser.h"

namespace meant {
namespace {

bool HasLearnt(const WhisperSystem::Half& half, const Take& take) {
  return std::count(half.learnt.begin(), half.learnt.end(), take.checksum) > 0;
}

ErrorCounts ErrorsOf(const std::vector<Candidate>& candidates, const Sentence& said) {
  return CountErrors(said, candidates.empty() ? Sentence() : candidates[0].words);
}

class Audition {
 public:
  Audition(const Whisper& whisper, const std::vector<Excerpt>& excerpts, const HmmFolds& hmms,
           const Profile& profile, Reporter& reporter)
      : repertoire(RepertoireOf(profile.language())),
        whisper_(whisper),
        excerpts_(excerpts),
        hmms_(hmms),
        profile_(profile),
        reporter_(reporter) {}

  /// Of Whisper as it comes.
  ErrorCounts CountPretrained() const {
    const auto pretrained = MakeWhisperRecogniser(whisper_, repertoire->lexicon());
    ProgressCounter progress(reporter_, kTryingPretrainedTask, Size(excerpts_));
    ErrorCounts errors;
    for (const Excerpt& each : excerpts_) {
      errors += ErrorsOf(pretrained->Listen(SpeechOf(each, /*is_own=*/false), {})->candidates,
                         Said(each));
      progress.Step();
    }
    return errors;
  }

  std::vector<HeldOut> Gather(bool with_adapters) const {
    const std::vector<WhisperSystem::Half>& halves = profile_.whisper->halves;
    const RescoringSystem generic = RescoringSystem::Generic(repertoire->lexicon().phones());
    ProgressCounter progress(reporter_, kTryingTunedTask, Size(excerpts_));
    std::vector<HeldOut> recordings;
    for (const int half : {0, 1}) {
      std::vector<const Take*> learnt;
      for (const Take& take : profile_.takes) {
        if (HasLearnt(halves[half], take)) learnt.push_back(&take);
      }
      const auto whisper = MakeWhisperRecogniser(
          with_adapters ? whisper_.With(halves[half].adapter, "the profile") : whisper_,
          repertoire->lexicon());
      const Rescorer rescorer({whisper,
                               nullptr,
                               repertoire,
                               WordsOf(learnt, profile_.lexicon),
                               generic.edits,
                               generic.pace,
                               {}});
      for (const Excerpt& each : excerpts_) {
        if (half != (HasLearnt(halves[0], *each.take) ? 1 : 0)) continue;
        const Speech speech = SpeechOf(each, /*is_own=*/true);
        HeldOut& heard = recordings.emplace_back(HeldOut{
            Said(each),
            rescorer.Gather(speech, *whisper->Listen(speech, {}), hmms_.without(*each.take).get()),
            half});
        heard.evidence.Admit(heard.said, *repertoire);
        progress.Step();
      }
    }
    return recordings;
  }

  const std::shared_ptr<const Repertoire> repertoire;

 private:
  static Speech SpeechOf(const Excerpt& excerpt, bool is_own) {
    Speech speech{{excerpt.Samples(), LogMel::kSampleRate}};
    speech.is_own = is_own;
    return speech;
  }
  Sentence Said(const Excerpt& excerpt) const {
    return CleanWords(excerpt.words, repertoire->lexicon());
  }

  const Whisper& whisper_;
  const std::vector<Excerpt>& excerpts_;
  const HmmFolds& hmms_;
  const Profile& profile_;
  Reporter& reporter_;
};

}  // namespace

void JudgeWhisper(const Whisper& whisper, const std::vector<Excerpt>& excerpts,
                  const HmmFolds& hmms, const RescoringOptions& options, Profile& profile,
                  Reporter& reporter) {
  if (profile.whisper->halves.size() < 2 || excerpts.empty()) return;
  const Audition audition(whisper, excerpts, hmms, profile, reporter);
  const ErrorCounts pretrained = audition.CountPretrained();
  std::vector<HeldOut> recordings = audition.Gather(/*with_adapters=*/true);
  ErrorCounts tuned;
  for (const HeldOut& each : recordings) tuned += CountErrors(each.said, each.evidence.first.words);
  // The finished adapter learns twice as much as a half, so one word either way decides nothing.
  const bool adapter_helps = tuned.errors() <= pretrained.errors() + 1;
  if (!adapter_helps) recordings = audition.Gather(/*with_adapters=*/false);

  const std::vector<Sentence> said =
      MapEach(recordings, [](const HeldOut& each) { return each.said; });
  LearntRescoring learnt = LearnRescoring(std::move(recordings), *audition.repertoire, options);
  std::vector<Attempt> attempts;
  ErrorCounts rescored;
  for (auto& [candidates, doubts] : learnt.verdicts) {
    rescored += ErrorsOf(candidates, said[attempts.size()]);
    attempts.push_back({said[attempts.size()], std::move(candidates), std::move(doubts)});
  }
  profile.rescoring = std::move(learnt.system);
  profile.rescoring.uses_adapter = adapter_helps;
  profile.whisper_outlook = Outlook::From(attempts, ListeningWith(*audition.repertoire));
  profile.methods[Method::kPretrained].errors = pretrained;
  profile.methods[Method::kTuned].errors = tuned;
  profile.methods[Method::kRescored].errors = rescored;
}

}  // namespace meant
