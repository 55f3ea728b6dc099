#include "meant/enrol/first_tries.h"

#include <sys/stat.h>

#include <ctime>

#include "meant/base/archive.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/wrong_texts.h"
#include "meant/language/transcripts.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

FirstTry BlankTry(const Take& take, bool was_trained) {
  struct stat status {};
  const std::time_t recorded =
      stat(take.file.c_str(), &status) == 0 ? status.st_mtime : std::time(nullptr);
  return {take.checksum,
          static_cast<int>(std::max<std::time_t>(recorded, 0) / 60),
          {},
          take.seconds,
          false,
          was_trained};
}

/// As a session would, it moves the cepstra back from another channel.
bool RestoreChannel(const std::optional<Voice>& voice, Speech& speech) {
  if (!voice || voice->channels.mixtures.empty()) return false;
  if (speech.cepstra.empty()) speech.cepstra = voice->channels.front_end.Cepstra(speech.audio);
  return voice->channels.Restore(speech.cepstra);
}

void TryWithHmms(const Profile& before, const std::vector<int>& added, Profile& profile) {
  const HmmSystem &old = before.Hmms("best"), &hmms = profile.Hmms("best");
  const auto recogniser = old.MakeRecogniser(old.best, before.lexicon);
  const std::vector<FirstTry> tries = ParallelMap(Size(added), [&](int i) {
    const auto& [cepstra, words, heard] = hmms.takes[added[i]];
    FirstTry first = BlankTry(profile.takes[added[i]], /*was_trained=*/true);
    if (words.empty() || cepstra.empty()) return first;
    Speech speech{{}, cepstra};
    speech.is_own = true;
    first.is_far = RestoreChannel(before.voice, speech);
    first.errors =
        ErrorsOfBest(profile.lexicon.Spellings(words), recogniser->Decode(speech, {})->hypotheses);
    return first;
  });
  for (const FirstTry& each : tries) profile.history.Add(each);
}

struct TriedSegment {
  HeldOut held_out;
  ErrorCounts errors;
  bool is_far;
  SoundMemory::Patterns patterns;
  std::vector<WordTime> times;
};

TriedSegment TrySegment(const Profile& before, const Rescorer& rescorer, Segment& segment) {
  const Rescorer::Parts& parts = rescorer.parts();
  const Vocabulary& vocabulary = parts.language->vocabulary();
  Speech speech{segment.ReadAudio()};
  speech.is_own = true;
  const bool is_far = RestoreChannel(before.voice, speech);
  Pool pool(parts.pretrained, speech, &vocabulary);
  rescorer.Gather(speech, parts.hmms.get(), pool);
  segment.misfit = segment.MisfitBy(pool.results(), vocabulary.locale());
  const Sentence said = vocabulary.Spelling(CleanWords(segment.words, vocabulary.lexicon()));
  const NBestEntry* best = pool.list.Best(parts.weights);
  const ErrorCounts errors = CountErrors(said, best != nullptr ? best->words : Sentence());
  // A phrase's repeats stay in one half.
  const std::string text = Join(said, " ");
  const auto half = static_cast<int>(Crc32(text.data(), text.size()) % 2);
  for (NBestEntry& each : pool.list.entries) each.recall = 0;
  return {{said, std::move(pool.list), half, segment.take->checksum},
          errors,
          is_far,
          pool.Patterns(),
          segment.take->is_confirmed ? pool.Time(said) : std::vector<WordTime>()};
}

}  // namespace

void TryNewTakes(const Profile& before, const PretrainedModels& models,
                 const std::vector<int>& added, Profile& profile, Reporter& reporter) {
  if (added.empty()) return;
  if (models.empty()) return TryWithHmms(before, added, profile);
  const std::shared_ptr<const Rescorer> rescorer = MakeRescorer(before, models);
  std::vector<Segment> segments = SegmentsOf(profile, added, models, reporter).list;
  ProgressCounter progress(reporter, kTryingNewTask, Size(segments));
  std::vector<TriedSegment> tried = ParallelMap(Size(segments), [&](int n) {
    TriedSegment one = TrySegment(before, *rescorer, segments[n]);
    progress.Step();
    return one;
  });
  FindWrongTexts(segments, profile, reporter);

  RescoringSystem& system = profile.rescoring;
  for (const int n : added) {
    const Take& take = profile.takes[n];
    system.Forget(take.checksum);
    // If its text was edited, an adapter may know its sound already.
    const bool is_unseen = Every(
        before.pretrained, [&](auto& each) { return !each.adapter.HasLearnt(take.checksum); });
    FirstTry first = BlankTry(take, before.HasAdapters());
    for (int i = 0; i < Size(segments) && !take.is_mismatched; ++i) {
      if (segments[i].take != &take) continue;
      auto& [held_out, errors, is_far, patterns, times] = tried[i];
      first.errors += errors;
      first.is_far = is_far;
      if (take.is_confirmed && !segments[i].part)
        system.memory.Add(take.checksum, held_out.said, times, patterns);
      if (is_unseen) system.held_out.push_back(std::move(held_out));
    }
    const bool is_edited =
        !Every(before.takes, [&](const Take& each) { return each.checksum != take.checksum; });
    if (is_unseen && is_edited) profile.history.Forget(take.checksum);
    if (is_unseen) profile.history.Add(first);
  }
  // So that the work on them does not grow, and C follows a voice that changes.
  constexpr int kMostHeldOut = 200;
  system.held_out.erase(system.held_out.begin(),
                        system.held_out.end() - std::min(Size(system.held_out), kMostHeldOut));
}

}  // namespace meant
