#include "meant/enrol/continued_training.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/takes.h"
#include "meant/language/transcripts.h"
#include "meant/pretrained/pretrained_recogniser.h"
#include "meant/rescore/ensemble.h"

namespace meant {
namespace {

/// By their indices in the profile.
struct TakesToUse {
  std::vector<int> taught;
  std::vector<int> held_back;
  std::vector<std::string> lost;
};

/// Without replacement, each with a weight that falls with its place. Of 400, half come from the
/// first 70.
std::vector<int> SampleOfFirst(const std::vector<int>& all, int count, Random& random) {
  constexpr float kEvenFor = 15;
  std::vector<std::pair<float, int>> keyed;
  for (const int take : all)
    keyed.emplace_back(
        -std::log(1 - random.Uniform()) * (kEvenFor + static_cast<float>(keyed.size())), take);
  std::sort(keyed.begin(), keyed.end());
  keyed.resize(std::min(Size(keyed), count));
  return MapEach(keyed, [](const auto& each) { return each.second; });
}

TakesToUse ChooseTakes(const Profile& profile, const std::vector<int>& adapted) {
  constexpr int kOneIn = 5, kMostHeldBack = 10, kMostLeftOver = 20, kLeastReplayed = 20,
                kMostReplayed = 60;
  TakesToUse chosen;
  std::vector<int> added, old;
  for (const int n : profile.RecentFirst()) {
    const Take& take = profile.takes[n];
    if (take.is_mismatched || take.seconds == 0) continue;
    const bool is_known = Every(adapted, [&](int model) {
      return profile.pretrained[model].adapter.HasLearnt(take.checksum);
    });
    if (!HasAudio(take)) {
      chosen.lost.push_back(take.recording.audio.path + " is not there");
    } else if (take.awaits_training) {
      // An edited take would favour the old adapters, which know its sound.
      (is_known ? chosen.taught : added).push_back(n);
    } else {
      (!is_known && Size(chosen.taught) < kMostLeftOver ? chosen.taught : old).push_back(n);
    }
  }
  Random random(profile.LastBatch());
  random.Shuffle(added);
  const auto rest = added.begin() + std::min((Size(added) + kOneIn / 2) / kOneIn, kMostHeldBack);
  chosen.held_back.assign(added.begin(), rest);
  chosen.taught.insert(chosen.taught.end(), rest, added.end());
  if (chosen.taught.empty()) return chosen;
  for (const int take :
       SampleOfFirst(old, std::clamp(Size(chosen.taught), kLeastReplayed, kMostReplayed), random))
    chosen.taught.push_back(take);
  return chosen;
}

/// How some models do on the takes that were held back.
struct HeldBackTest {
  HeldBackTest(const PretrainedModels& models, const std::vector<Segment>& segments,
               const Lexicon& spelling, ProgressCounter& progress) {
    const Recognisers recognisers =
        MapEach(models, [&](const auto& model) { return MakeRecogniser(model, &spelling); });
    for (const Segment& each : segments) {
      Speech speech{each.ReadAudio()};
      speech.is_own = true;
      Pool pool(recognisers, speech, nullptr);
      errors.push_back(
          CountErrors(CleanWords(each.words, spelling),
                      pool.list.entries.empty() ? Sentence() : pool.list.entries[0].words));
      misfit += each.MisfitBy(pool.results(), spelling.locale());
      progress.Step();
    }
  }

  /// A few takes seldom show a difference in errors beyond doubt, so the misfit must agree instead.
  bool IsPlainlyBetterThan(const HeldBackTest& other) const {
    return IsClearlyBetter(errors, other.errors, /*standard_errors=*/1) && misfit < other.misfit;
  }

  std::vector<ErrorCounts> errors;
  double misfit = 0;
};

/// Whether `rivals` may take the place of the profile's models. It also decides which use their
/// adapters.
bool PassesTest(const PretrainedModels& models, const std::vector<Segment>& held_back,
                const Profile& profile, AdaptedModels& rivals, Reporter& reporter) {
  if (held_back.empty()) return true;
  ProgressCounter progress(reporter, kTryingTunedTask, 2 * Size(held_back));
  for (AdaptedModel& each : rivals) each.uses_adapter = true;
  const HeldBackTest before(AsInUse(models, profile.pretrained), held_back, profile.lexicon,
                            progress);
  const HeldBackTest after(AsInUse(models, rivals), held_back, profile.lexicon, progress);
  // An adapter that once did harm must earn its place.
  for (int n = 0; n < Size(rivals); ++n)
    rivals[n].uses_adapter =
        profile.pretrained[n].uses_adapter || after.IsPlainlyBetterThan(before);
  const bool passes = !before.IsPlainlyBetterThan(after);
  reporter.Note(fmt::format(
      "on {} of new recordings that were held back, the old adapters made {} and the new ones {}{}",
      Counted(Sum(before.errors).reference_length(), "word"),
      Counted(Sum(before.errors).errors(), "error"), Sum(after.errors).errors(),
      passes ? "" : "; that is plainly worse, so the old ones stay"));
  return passes;
}

}  // namespace

bool ContinueTraining(const PretrainedModels& models, const Vocabulary& vocabulary,
                      const AdapterOptions& options, Profile& profile, Reporter& reporter) {
  std::vector<int> adapted;
  for (int n = 0; n < Size(models); ++n) {
    if (!profile.pretrained[n].adapter.takes.empty()) adapted.push_back(n);
  }
  if (adapted.empty()) return true;
  TakesToUse takes = ChooseTakes(profile, adapted);
  // What is wrong with any of them was told when it came.
  Reporter silent;
  Segments taught = SegmentsOf(profile, takes.taught, models, silent);
  std::vector<Segment> held_back = SegmentsOf(profile, takes.held_back, models, silent).list;
  takes.lost.insert(takes.lost.end(), taught.lost.begin(), taught.lost.end());
  NoteLost(takes.lost, reporter);
  if (taught.list.empty()) return true;
  HearAsTheyCome(models, vocabulary, taught.list, profile, reporter);

  AdapterTrainer trainer(models, taught.list, profile, options);
  std::vector<int> all(taught.list.size());
  std::iota(all.begin(), all.end(), 0);
  SharedProgress progress(reporter, kTuningTask);
  AdaptedModels rivals = profile.pretrained;
  for (const int model : adapted) {
    reporter.Note(rivals[model].source.name() +
                  " goes on from the stored adapter, with the new recordings");
    LoraOptions gentler = trainer.OptionsFor(model);
    gentler.rate = gentler.rate * 2 / 3;
    gentler.seed = profile.LastBatch();
    TrainedLora& adapter = rivals[model].adapter;
    TrainedLora more =
        trainer.Train(model, adapter.lora, all, gentler, progress.Next(1.0 / Size(adapted)));
    adapter.lora = std::move(more.lora);
    for (const std::uint32_t take : more.takes) {
      if (!adapter.HasLearnt(take)) adapter.takes.push_back(take);
    }
  }
  if (!PassesTest(models, held_back, profile, rivals, reporter)) return false;
  profile.pretrained = std::move(rivals);
  return true;
}

}  // namespace meant
