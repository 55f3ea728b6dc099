#include "meant/enrol/segments.h"

#include <algorithm>
#include <cmath>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/long_takes.h"
#include "meant/enrol/takes.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/pretrained/pretrained_recogniser.h"
#include "meant/recogniser/mismatch.h"
#include "meant/rescore/ensemble.h"

namespace meant {
namespace {

/// One take's segments, each heard by each model.
std::vector<Segment> HeardSegments(const Take& take, const PretrainedModels& models,
                                   const Recognisers& recognisers) {
  // So that a faster and a slower copy fit too.
  const double longest = 0.9 * LongestSecondsOf(recognisers);
  if (take.seconds == 0) throw InputError(take.recording.audio.path + " holds no speech");
  Segment whole{&take, WithoutAnnotations(take.recording.words), take.seconds};
  std::vector<Segment> segments =
      whole.seconds <= longest ? std::vector{whole} : CutAtPauses(whole, *models.back(), longest);
  for (Segment& each : segments) {
    if (!Every(models, [&](const auto& model) { return model->Fits(WrittenSentence(each.words)); }))
      throw InputError(take.recording.audio.path + " is too short for its transcript");
    const Speech speech{each.ReadAudio()};
    for (const auto& recogniser : recognisers)
      each.heard.push_back(recogniser->Decode(speech, {})->hypotheses);
  }
  return segments;
}

/// Whether some model, as it comes, hears a fair share of the words.
bool IsRecognised(const Segment& segment, const Lexicon& lexicon) {
  constexpr int kOneIn = 4;
  const Sentence said = CleanWords(segment.words, lexicon);
  return !Every(segment.heard, [&](const std::vector<Hypothesis>& list) {
    return Every(list, [&](const Hypothesis& heard) {
      return kOneIn * CountErrors(said, heard.words).correct < Size(said);
    });
  });
}

/// The share of letters in which two sentences differ. A word that was misheard keeps some of its
/// letters, and another sentence keeps few.
float LetterDistance(const Sentence& one, const Sentence& other) {
  const auto letters = [](const Sentence& words) {
    const std::u32string text = ToCodePoints(FoldCase(Join(words, "")));
    return std::vector<int>(text.begin(), text.end());
  };
  const std::vector<int> a = letters(one), b = letters(other);
  // Beyond this, it tells only how many letters two unrelated sentences share by chance.
  constexpr float kUnrelated = 0.75F;
  return std::min(kUnrelated, static_cast<float>(CountErrors(a, b).errors()) /
                                  static_cast<float>(std::max({Size(a), Size(b), 1})));
}

/// By their first segments, and by what the models heard there.
std::vector<bool> FindMismatches(const std::vector<std::vector<Segment>>& takes,
                                 const Lexicon& lexicon) {
  constexpr float kLeastMargin = 0.45F;
  const auto judged = MapEach(takes, [&](const std::vector<Segment>& each) {
    return TakeToJudge{CleanWords(each[0].words, lexicon), each[0].seconds};
  });
  const auto misfits = [&](int take, const std::vector<int>& transcripts) {
    return MapEach(transcripts, [&](int n) {
      float least = HUGE_VALF;
      for (const std::vector<Hypothesis>& list : takes[take][0].heard) {
        if (!list.empty()) least = std::min(least, LetterDistance(judged[n].said, list[0].words));
      }
      // To hear nothing is no sign of another sentence.
      return std::isinf(least) ? 0 : least;
    });
  };
  return FindMismatches(judged, misfits, kLeastMargin);
}

}  // namespace

Audio Segment::ReadAudio() const {
  return Resample(TrimSilences(part ? ReadPartAgain(*take, *part) : ReadAudioAgain(*take)),
                  Pretrained::kSampleRate);
}

ErrorCounts Segment::ErrorsOf(int model, const Lexicon& spelling) const {
  return ErrorsOfBest(CleanWords(words, spelling), heard[model]);
}

Segments SegmentsOf(const Profile& profile, const PretrainedModels& models,
                    const std::set<int>& mismatched, Reporter& reporter) {
  const Recognisers recognisers =
      MapEach(models, [&](const auto& model) { return MakeRecogniser(model, &profile.lexicon); });
  const std::string by_whom = profile.hmms ? " by the pretrained models" : "";
  ProgressCounter progress(reporter, kTryingPretrainedTask, Size(profile.takes));
  Segments all;
  std::vector<std::vector<Segment>> by_take;
  for (const Take& take : profile.takes) {
    ThrowIfCancelled();
    progress.Step();
    // The HMMs have told of it.
    if (take.seconds == 0 && profile.hmms) continue;
    if (std::string fault = FaultOf([&] { ReadAudioAgain(take); }); !fault.empty()) {
      all.lost.push_back(std::move(fault));
      continue;
    }
    std::vector<Segment> segments;
    std::string fault = FaultOf([&] { segments = HeardSegments(take, models, recognisers); });
    if (!fault.empty()) reporter.Note(fault.append("; skipped").append(by_whom));
    if (!segments.empty()) by_take.push_back(std::move(segments));
  }
  const std::vector<bool> is_doubted =
      !profile.hmms
          ? FindMismatches(by_take, profile.lexicon)
          : MapEach(by_take, [&](const std::vector<Segment>& each) {
              return mismatched.count(static_cast<int>(each[0].take - profile.takes.data())) > 0;
            });
  for (int n = 0; n < Size(by_take); ++n) {
    const Segment& first = by_take[n][0];
    if (is_doubted[n] && !IsRecognised(first, profile.lexicon)) {
      reporter.Note(first.take->recording.audio.path +
                    " does not sound like its transcript; left out" + by_whom);
    } else {
      all.list.insert(all.list.end(), by_take[n].begin(), by_take[n].end());
    }
  }
  return all;
}

ConfusionCounts CountHabits(const std::vector<Segment>& segments, const Vocabulary& vocabulary) {
  const auto phones_of = [&](const Sentence& words) {
    std::vector<Phone> phones;
    for (const std::string& word : words) {
      const std::vector<Phone> own = vocabulary.Sounds(word)[0].phones;
      phones.insert(phones.end(), own.begin(), own.end());
    }
    return phones;
  };
  std::vector<PhonePair> pairs;
  for (const Segment& each : segments) {
    // One model's, or a slip that was made once would count as a habit.
    const std::vector<Hypothesis>& heard = each.heard[0];
    if (!heard.empty())
      pairs.push_back(
          {phones_of(CleanWords(each.words, vocabulary.lexicon())), phones_of(heard[0].words)});
  }
  return CountConfusions(pairs, ConfusionPhones(vocabulary.lexicon().phones()), {});
}

}  // namespace meant
