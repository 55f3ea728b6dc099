#include "meant/companions/captions/caption_training.h"

#include <fmt/core.h>

#include <map>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/default_models.h"
#include "meant/hmm/steps.h"
#include "meant/hmm/train/train.h"
#include "meant/language/transcripts.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

struct SpokenSentence {
  Recording recording;
  std::vector<Word> words;
  Matrix cepstra;

  /// A recording with no speaker counts as a speaker of its own.
  const std::string& speaker() const {
    return recording.speaker.empty() ? recording.id : recording.speaker;
  }
};

/// Reads in a shuffled order, until there is more speech than maps can learn from.
std::vector<SpokenSentence> ReadEnough(std::vector<Recording> recordings, const FrontEnd& front_end,
                                       Lexicon& lexicon, Reporter& reporter) {
  constexpr int kEnoughFrames = 3 * 3600 * FrontEnd::kFramesPerSecond;
  constexpr int kBatch = 32;
  Random(1).Shuffle(recordings);
  std::vector<SpokenSentence> utterances;
  int frames = 0, done = 0;
  while (done < Size(recordings) && frames < kEnoughFrames) {
    const std::vector batch(recordings.begin() + done,
                            recordings.begin() + std::min(done + kBatch, Size(recordings)));
    const RecordingSet set(batch, front_end, RecordingSet::Cut::kSilences, {});
    for (int n = 0; n < Size(batch); ++n) {
      try {
        const Matrix& cepstra = set.Segments(n)[0].cepstra;
        if (const auto words = LookUpTranscript(batch[n], lexicon, reporter)) {
          utterances.push_back({batch[n], *words, cepstra});
          frames += cepstra.rows();
        }
      } catch (const InputError& error) {
        reporter.Note(error.what() + std::string("; skipped"));
      }
    }
    reporter.Progress("reading audio", done += Size(batch), Size(recordings));
  }
  if (done < Size(recordings)) {
    reporter.Note(fmt::format("three hours are enough, so {} of the {} recordings are used",
                              utterances.size(), recordings.size()));
  }
  return utterances;
}

/// Takes out each speaker's mean, and returns the mean of them all.
std::vector<float> Normalise(std::vector<SpokenSentence>& utterances) {
  std::map<std::string, SpeechMean> speakers;
  SpeechMean everyone;
  for (const SpokenSentence& utterance : utterances)
    speakers[utterance.speaker()].Add(utterance.cepstra);
  for (SpokenSentence& utterance : utterances)
    SubtractMean(speakers[utterance.speaker()].Mean(), utterance.cepstra);
  for (const auto& [name, mean] : speakers) everyone += mean;
  return everyone.Mean();
}

std::vector<SegmentedSpeech> SegmentByGuide(std::vector<SpokenSentence> utterances,
                                            const Lexicon& lexicon, const Model& guide,
                                            Reporter& reporter) {
  const PackedGmms gmms(guide.gmms);
  ProgressCounter progress(reporter, "aligning", Size(utterances));
  std::vector<SegmentedSpeech> all = ParallelMap(Size(utterances), [&](int n) {
    SegmentedSpeech speech{
        std::move(utterances[n].cepstra), BuildTranscriptGraph(lexicon, utterances[n].words), {}};
    GmmScorer scorer(gmms, guide.front_end.Features(speech.cepstra));
    if (auto aligned = Align(guide.hmms, speech.transcript, scorer))
      speech.alignment = std::move(aligned->states);
    progress.Step();
    return speech;
  });
  std::vector<SegmentedSpeech> aligned;
  for (int n = 0; n < Size(all); ++n) {
    if (all[n].alignment.empty()) {
      reporter.Note(utterances[n].recording.audio.path + " does not fit its transcript; skipped");
    } else {
      aligned.push_back(std::move(all[n]));
    }
  }
  if (aligned.empty()) throw InputError("no recording can be used for training");
  return aligned;
}

void Describe(const CaptionModel& model, double log_likelihood, Reporter& reporter) {
  std::vector<std::string> unheard, lengthened;
  for (Phone phone = kFirstSpeechPhone; phone < model.phones.size(); ++phone) {
    const int states = kHmmStates * Size(model.chains.Links(phone));
    if (model.priors[phone] == 0) unheard.push_back(model.phones.Name(phone));
    if (states > kHmmStates)
      lengthened.push_back(fmt::format("{} {}", model.phones.Name(phone), states));
  }
  reporter.Note(fmt::format("segmental k-means: {} states, log-likelihood {:.2f} a frame",
                            model.hmms.num_pdfs(), log_likelihood));
  if (!lengthened.empty()) reporter.Note("states of long phones: " + Join(lengthened, ", "));
  if (!unheard.empty())
    reporter.Note("not in the recordings, so never to be heard: " + Join(unheard, " "));
}

}  // namespace

void CaptionTrainingOptions::Check(int available_cepstra) const {
  constexpr int kLongestSide = 32;
  if (const char* fault = context.Fault(available_cepstra)) throw Error(fault);
  const auto& [map, most_links, passes] = segmental;
  if (std::min(map.rows, map.columns) < 1 || std::max(map.rows, map.columns) > kLongestSide)
    throw Error(fmt::format("a side of the map must be from 1 to {}", kLongestSide));
  if (most_links < 1 || most_links > PhoneChains::kMostLinks)
    throw Error("a phone may have 3, 6 or 9 states");
  if (passes < 0) throw Error("the number of passes cannot be negative");
}

CaptionModel TrainCaptionModel(const std::vector<Recording>& recordings, Lexicon lexicon,
                               const Model& guide, const CaptionTrainingOptions& options,
                               Reporter& reporter) {
  options.Check(guide.front_end.num_cepstra());
  CaptionModel model;
  model.phones = guide.phones;
  model.front_end = guide.front_end;
  model.front_end.projection = {};
  model.context = options.context;
  model.phone_bigram = guide.phone_bigram;
  model.word_breaks = WordBreaks(guide.lexicon, guide.grammar);

  std::vector<SpokenSentence> utterances =
      ReadEnough(recordings, model.front_end, lexicon, reporter);
  model.mean = Normalise(utterances);
  const std::vector<double> fits =
      TrainBySegmentalKMeans(SegmentByGuide(std::move(utterances), lexicon, guide, reporter),
                             options.segmental, model, reporter);
  Describe(model, fits.back(), reporter);
  return model;
}

Model TrainGuide(const std::vector<Recording>& recordings, const Lexicon& lexicon, int sample_rate,
                 Analysis analysis, Reporter& reporter) {
  TrainOptions options;
  options.analysis = analysis;
  options.mfcc = DefaultMfccOptions(sample_rate);
  if (sample_rate <= kTelephoneRate) {
    options.mfcc.low_hz = 300;
    options.mfcc.high_hz = std::min(3400.0F, static_cast<float>(sample_rate) / 2);
  }
  return Train(recordings, lexicon, options, reporter);
}

}  // namespace meant
