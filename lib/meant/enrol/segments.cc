#include "meant/enrol/segments.h"

#include <algorithm>
#include <cmath>

#include "meant/base/faults.h"
#include "meant/base/parallel.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/takes.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/timed_transcript.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/pretrained/whisper/log_mel.h"
#include "meant/pretrained/whisper/whisper_recogniser.h"

namespace meant {
namespace {

bool Fits(const Segment& segment, const Whisper& whisper) {
  const double samples = segment.seconds() * LogMel::kSampleRate;
  return samples < whisper.most_samples() && whisper.Fits(WrittenSentence(segment.words));
}

/// `times` has one entry for each word.
void AppendHalves(const Segment& whole, const TimedLabel* times, const Whisper& whisper,
                  std::vector<Segment>& parts) {
  const int count = Size(whole.words);
  if (Fits(whole, whisper)) return parts.push_back(whole);
  if (count == 1) return;
  const auto pause_before = [&](int word) {
    return times[word].start_seconds - times[word - 1].end_seconds;
  };
  int cut = count / 2;
  for (int word = std::max(1, count / 4); word < count - count / 4; ++word) {
    if (pause_before(word) > pause_before(cut)) cut = word;
  }
  const double seconds = times[cut].start_seconds - pause_before(cut) / 2;
  const auto middle = whole.words.begin() + cut;
  AppendHalves({whole.take, {whole.words.begin(), middle}, whole.start_seconds, seconds}, times,
               whisper, parts);
  AppendHalves({whole.take, {middle, whole.words.end()}, seconds, whole.end_seconds}, times + cut,
               whisper, parts);
}

std::vector<Segment> PartsOf(const Take& take, const Profile& profile, const Whisper& whisper) {
  // The last frame starts this long before the end, at most.
  constexpr double kTailSeconds = 0.04;
  Segment whole{&take, WithoutAnnotations(take.recording.words), 0,
                FrameSeconds(take.cepstra.rows()) + kTailSeconds};
  if (Fits(whole, whisper)) return {whole};
  if (take.words.empty())
    throw InputError(take.recording.audio.path + " is too long to hear at once");

  const Model& model = profile.model;
  const PackedGmms gmms(model.gmms);
  GmmScorer scorer(gmms, model.front_end.Features(take.cepstra, profile.mean));
  const std::vector<TimedLabel> times =
      AlignTranscript(take.recording, take.words, profile.lexicon, model.hmms, {}, scorer).words;
  whole.words.clear();
  for (const TimedLabel& word : times) whole.words.push_back(profile.lexicon.Spelling(word.label));
  std::vector<Segment> parts;
  AppendHalves(whole, times.data(), whisper, parts);
  return parts;
}

/// Whether Whisper, as it comes, hears a fair share of the words.
bool IsRecognised(const Segment& segment, const Lexicon& lexicon) {
  constexpr int kOneIn = 4;
  const Sentence said = CleanWords(segment.words, lexicon);
  return !Every(segment.heard, [&](const Hypothesis& heard) {
    return kOneIn * CountErrors(said, heard.words).correct < Size(said);
  });
}

}  // namespace

std::vector<float> Segment::Samples() const {
  const std::vector<float> all =
      Resample(TrimSilences(ReadAudioAgain(*take)), LogMel::kSampleRate).samples;
  const auto at = [&](double seconds) {
    return all.begin() + std::min<int>(Size(all), static_cast<int>(seconds * LogMel::kSampleRate));
  };
  return {at(start_seconds), at(end_seconds)};
}

Segments SegmentsOf(const Profile& profile, const Whisper& whisper, Reporter& reporter) {
  const auto pretrained = MakeWhisperRecogniser(whisper, profile.lexicon);
  ProgressCounter progress(reporter, kTryingPretrainedTask, Size(profile.takes));
  Segments all;
  for (const Take& take : profile.takes) {
    ThrowIfCancelled();
    progress.Step();
    if (take.cepstra.empty()) continue;
    if (std::string fault = FaultOf([&] { ReadAudioAgain(take); }); !fault.empty()) {
      all.lost.push_back(std::move(fault));
      continue;
    }
    const std::string fault = FaultOf([&] {
      std::vector<Segment> parts = PartsOf(take, profile, whisper);
      for (Segment& part : parts)
        part.heard = pretrained->Decode({{part.Samples(), LogMel::kSampleRate}}, {})->hypotheses;
      if (take.is_mismatched && !IsRecognised(parts.at(0), profile.lexicon))
        throw InputError(take.recording.audio.path +
                         " does not sound like its transcript to Whisper either");
      for (Segment& part : parts) all.list.push_back(std::move(part));
    });
    if (!fault.empty()) reporter.Note(fault + "; Whisper does not learn from it");
  }
  return all;
}

}  // namespace meant
