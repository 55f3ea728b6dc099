#include "meant/enrol/segments.h"

#include <algorithm>
#include <utility>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/long_takes.h"
#include "meant/enrol/takes.h"
#include "meant/language/spelling.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/pretrained/pretrained_recogniser.h"
#include "meant/rescore/misfit.h"

namespace meant {
namespace {

std::vector<Segment> SegmentsOfTake(const Take& take, const PretrainedModels& models) {
  int most_samples = INT32_MAX;
  for (const auto& model : models) most_samples = std::min(most_samples, model->most_samples());
  // So that a faster and a slower copy fit too.
  const double longest = 0.9 * most_samples / Pretrained::kSampleRate;
  if (take.seconds == 0) throw InputError(take.recording.audio.path + " holds no speech");
  Segment whole{&take, SplitTokens(Join(WithoutAnnotations(take.recording.words), " ")),
                take.seconds};
  std::vector<Segment> segments =
      whole.seconds <= longest ? std::vector{whole} : CutAtPauses(whole, *models.back(), longest);
  for (const Segment& each : segments) {
    if (!Every(models, [&](const auto& model) {
          return model->Fits(WrittenSentence(each.words, model->locale()));
        }))
      throw InputError(take.recording.audio.path + " is too short for its transcript");
  }
  return segments;
}

void AppendPhones(const Sentence& words, const Vocabulary& vocabulary, std::vector<Phone>& phones) {
  PronounceAhead(words, vocabulary.lexicon());
  for (const std::string& word : words) {
    const std::vector<Phone> own = vocabulary.Sounds(word)[0].phones;
    std::copy_if(own.begin(), own.end(), std::back_inserter(phones),
                 [](Phone phone) { return phone >= kFirstSpeechPhone; });
  }
}

}  // namespace

Audio Segment::ReadAudio() const {
  return Resample(TrimSilences(part ? ReadPartAgain(*take, *part) : ReadAudioAgain(*take)),
                  Pretrained::kSampleRate);
}

ErrorCounts Segment::ErrorsOf(int model, const Lexicon& spelling) const {
  return ErrorsOfBest(CleanWords(words, spelling), heard[model]);
}

float Segment::MisfitBy(const std::vector<std::unique_ptr<DecodeResult>>& decoded,
                        const Locale& locale) const {
  return Misfit(decoded, words, /*is_whole=*/!part, locale);
}

Segments SegmentsOf(const Profile& profile, const std::vector<int>& chosen,
                    const PretrainedModels& models, Reporter& reporter) {
  Segments all;
  for (const int n : chosen) {
    ThrowIfCancelled();
    const Take& take = profile.takes[n];
    if (take.is_mismatched) continue;
    if (std::string fault = FaultOf([&] { ReadAudioAgain(take); }); !fault.empty()) {
      all.lost.push_back(std::move(fault));
      continue;
    }
    std::string fault = FaultOf([&] {
      for (Segment& each : SegmentsOfTake(take, models)) all.list.push_back(std::move(each));
    });
    if (!fault.empty())
      reporter.Note(fault + "; skipped" +
                    (profile.hmms && take.seconds > 0 ? " by the pretrained models" : ""));
  }
  return all;
}

void NoteLost(const std::vector<std::string>& lost, Reporter& reporter) {
  if (lost.empty()) return;
  reporter.Note("the pretrained models need audio, and cannot hear " +
                Counted(lost.size(), "earlier recording") + " again: " + lost[0]);
}

void HearAsTheyCome(const PretrainedModels& models, const Vocabulary& vocabulary,
                    std::vector<Segment>& segments, Profile& profile, Reporter& reporter) {
  const Recognisers recognisers =
      MapEach(models, [&](const auto& model) { return MakeRecogniser(model, &profile.lexicon); });
  ProgressCounter progress(reporter, kTryingPretrainedTask, Size(segments));
  const Take* last = nullptr;
  for (Segment& each : segments) {
    ThrowIfCancelled();
    Take& take = profile.takes[each.take - profile.takes.data()];
    if (std::exchange(last, &take) != &take) take.heard.assign(models.size(), {});
    const Speech speech{each.ReadAudio()};
    const auto decoded =
        MapEach(recognisers, [&](const auto& one) { return one->Decode(speech, {}); });
    for (int model = 0; model < Size(models); ++model) {
      const std::vector<Hypothesis>& heard = each.heard.emplace_back(decoded[model]->hypotheses);
      if (!heard.empty()) AppendPhones(heard[0].words, vocabulary, take.heard[model]);
    }
    if (!take.misfit) each.misfit = each.MisfitBy(decoded, profile.locale());
    progress.Step();
  }
}

ConfusionCounts CountHabits(const Profile& profile, const Vocabulary& vocabulary) {
  std::vector<PhonePair> pairs;
  for (const Take* take : profile.LearntTakes()) {
    if (take->heard.empty() || take->heard[0].empty()) continue;
    // One model's, or a slip that was made once would count twice.
    AppendPhones(CleanWords(take->recording.words, vocabulary.lexicon()), vocabulary,
                 pairs.emplace_back(PhonePair{{}, take->heard[0]}).intended);
  }
  return CountConfusions(pairs, ConfusionPhones(vocabulary.lexicon().phones()), {});
}

}  // namespace meant
