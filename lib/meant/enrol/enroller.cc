#include "meant/enrol/enroller.h"

#include <functional>
#include <set>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/enrol/continued_training.h"
#include "meant/enrol/enroll_pretrained.h"
#include "meant/enrol/first_tries.h"
#include "meant/enrol/takes.h"
#include "meant/graph/word_graph.h"
#include "meant/hmm/default_models.h"
#include "meant/language/ngram_extension.h"
#include "meant/language/transcripts.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

/// From the latest two minutes of the takes. If none can be read again, what was learnt before
/// stays.
void LearnVoice(const FrontEnd& front_end, Profile& profile) {
  constexpr double kEnoughSeconds = 120, kLongestSeconds = 30;
  std::vector<const Take*> takes = profile.LearntTakes();
  Random(1).Shuffle(takes);
  std::stable_sort(takes.begin(), takes.end(),
                   [](auto* a, auto* b) { return a->batch > b->batch; });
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
  profile.voice->speaker = SpeakerModel::Learn(GeneralBackgroundModel(), speech);
}

void StartAfresh(Profile& profile) {
  for (AdaptedModel& each : profile.pretrained) {
    // One that was imported just now is what to start from.
    if (!each.adapter.takes.empty()) each = {each.source, each.family};
  }
  profile.rescoring.held_out.clear();
  profile.pretrained_errors.clear();
  profile.voice.reset();
}

/// Whether the grammar or the phrases are others, so that what was judged by them is out of date.
bool SaysOtherThings(const Profile& before, const Language& language) {
  const auto bytes = [](const NgramModel& grammar) {
    BinaryWriter out;
    grammar.Write(out);
    return out.bytes();
  };
  return before.biasing.phrases != language.biasing.phrases ||
         (language.grammar &&
          (before.grammar_is_from_takes || bytes(before.grammar) != bytes(*language.grammar)));
}

bool HasLearnt(const AdaptedModel& model) { return !model.adapter.takes.empty(); }

bool HasHalves(const AdaptedModel& model) { return !model.halves.empty(); }

/// A profile of an older version has no N-best lists, and its C is worth more than one from a few.
bool LacksLists(const Profile& profile) {
  constexpr int kEnough = 20;
  return Size(profile.rescoring.held_out) < std::min(kEnough, Size(profile.LearntTakes()) / 2) &&
         Every(profile.pretrained, HasHalves);
}

/// They learn from all the takes each time. So beside pretrained models they wait until there are a
/// quarter more, which bounds their work for each take.
bool AreDue(const HmmSystem& hmms) { return 4 * Size(hmms.takes) >= 5 * hmms.takes_when_trained; }

}  // namespace

void Enroller::LearnAtOnce(const std::vector<int>& added) {
  if (models.empty() && profile.hmms && !added.empty())
    JudgeByHmms(added, *profile.hmms, profile, reporter);
  TryNewTakes(before, models, added, profile, reporter);
  KeepHmms();
  if (models.empty() || LacksLists(profile) || !options.rescoring.own_confusions) return;
  const auto general = ShippedGeneralLanguage(profile.lexicon);
  profile.rescoring.edits = profile.rescoring.EditsOutside(RescoringSystem::kNoHalf,
                                                           Vocabulary(profile.lexicon, *general));
}

EnrolmentOutcome Enroller::Train(const std::vector<int>& added) {
  const bool has_learnt = !Every(before.pretrained, std::not_fn(HasLearnt));
  if (has_learnt || (models.empty() && before.hmms && before.hmms->takes_when_trained > 0))
    TryNewTakes(before, models, added, profile, reporter);
  // With no adapters and few takes to compare it with, a right text may have seemed wrong.
  for (int n = 0; n < Size(profile.takes) && !has_learnt && !models.empty(); ++n) {
    profile.takes[n].misfit.reset();
    profile.takes[n].is_mismatched = false;
  }
  if (options.afresh) StartAfresh(profile);

  EnrolmentOutcome outcome;
  if (language.grammar) profile.grammar = WithWords(*language.grammar, language.extra_words);
  const auto g = models.empty() ? std::nullopt : std::optional(LanguageToJudgeBy(profile));
  const bool goes_on = has_learnt && !options.afresh && !Every(profile.takes, [](const Take& take) {
                         return !take.awaits_training;
                       });
  if (goes_on && g)
    outcome.is_rejected =
        !ContinueTraining(models, g->vocabulary(), options.adapters, profile, reporter);
  const bool is_all_to_judge = !goes_on || LacksLists(profile) || SaysOtherThings(before, language);
  outcome.is_cross_validated = !Every(profile.pretrained, HasLearnt) ||
                               (is_all_to_judge && Every(profile.pretrained, HasHalves));

  const bool trains_hmms = profile.hmms && (is_all_to_judge || outcome.is_cross_validated ||
                                            profile.hmms->takes_when_trained == 0 ||
                                            (AreDue(*profile.hmms) && !outcome.is_rejected));
  const HmmFolds folds = trains_hmms ? EnrollHmms(language, options.paper, options.personal,
                                                  *profile.hmms, profile, reporter)
                                     : HmmFolds();
  if (!trains_hmms) KeepHmms();
  profile.rescoring.uses_hmms = options.rescoring.hmms && profile.hmms && g;
  if (g && outcome.is_cross_validated) {
    EnrollPretrained(models, language, *g, folds, options.adapters, options.rescoring, profile,
                     reporter);
  } else if (g) {
    FitRescoring(*g, options.rescoring, profile);
  }
  if (g && !profile.hmms) profile.habits = CountHabits(profile, g->vocabulary());
  // They are two thirds of a profile's size, and tell nothing of adapters that have gone on.
  for (AdaptedModel& each : profile.pretrained) {
    if (goes_on && !outcome.is_rejected && !outcome.is_cross_validated) each.halves.clear();
  }
  if (!outcome.is_rejected)
    LearnVoice(profile.hmms ? profile.hmms->model.front_end : options.front_end, profile);
  for (Take& take : profile.takes) take.awaits_training = false;
  return outcome;
}

/// G gets the new words; and any HMMs get those, and the new takes as templates.
void Enroller::KeepHmms() {
  std::optional<HmmSystem>& hmms = profile.hmms;
  std::set<std::uint32_t> refused;
  for (int n = 0; before.hmms && n < Size(before.hmms->takes); ++n) {
    if (before.hmms->takes[n].words.empty()) refused.insert(before.takes[n].checksum);
  }
  std::vector<Sentence> said;
  for (int n = 0, last = before.LastBatch(); n < Size(profile.takes); ++n) {
    const Take& take = profile.takes[n];
    const bool is_refused = take.is_mismatched || take.seconds == 0 ||
                            (hmms && take.batch <= last && refused.count(take.checksum) > 0);
    if (hmms && is_refused) hmms->takes[n].words.clear();
    if (hmms ? !hmms->takes[n].words.empty() : !is_refused)
      said.push_back(CleanWords(take.recording.words, profile.lexicon));
  }
  const Folds folds(std::move(said), language, /*any_words=*/true);
  profile.grammar = folds.Grammar(folds.count());
  if (hmms) hmms->word_graph = BuildWordGraph(profile.lexicon, profile.grammar, reporter);
}

}  // namespace meant
