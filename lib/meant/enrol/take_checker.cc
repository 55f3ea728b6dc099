#include "meant/enrol/take_checker.h"

#include <cmath>

#include "meant/audio/activity.h"
#include "meant/audio/endpoints.h"
#include "meant/audio/flaws.h"
#include "meant/base/text.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/default_models.h"
#include "meant/language/transcripts.h"
#include "meant/search/aligner.h"
#include "meant/vad/frame_labels.h"

namespace meant {
namespace {

/// A transcript's graph that may end before any word. The gaps between words are the states that
/// loop on silence.
StaticGraph WithEarlyEnds(const StaticGraph& transcript) {
  GraphBuilder graph(transcript.final_costs());
  for (StateId state = 0; state < transcript.num_states(); ++state) {
    for (const Arc& arc : transcript.Arcs(state)) {
      graph.AddArc(state, arc);
      if (arc.next == state) graph.SetFinal(state, 0);
    }
  }
  return graph.Build();
}

}  // namespace

TakeChecker::TakeChecker(const Lexicon& dictionary)
    : dictionary_(dictionary),
      model_(Model::Load(DefaultModelPath(kTelephoneRate))),
      gmms_(model_.gmms),
      detector_(GeneralVadModel()),
      packed_detector_(detector_) {}

TakeFlaw TakeChecker::Check(const Audio& audio, const std::string& text) const {
  constexpr float kLoudestHiss = kFullScale / 100;
  if (const Activity activity = MeasureActivity(audio.samples, audio.sample_rate);
      !activity.HasSpeech())
    return activity.peak_rms > kLoudestHiss ? TakeFlaw::kNotSpeech : TakeFlaw::kSilent;
  if (!HoldsVoice(audio)) return TakeFlaw::kNotSpeech;
  if (StopsEarly(audio, text)) return TakeFlaw::kUnfinished;
  if (IsOverloaded(audio.samples)) return TakeFlaw::kClipped;
  return IsCutOff(audio) ? TakeFlaw::kCutOff : TakeFlaw::kNone;
}

bool TakeChecker::HoldsVoice(const Audio& audio) const {
  // Enough for most whispers. With twice as much, breaths and taps begin to pass.
  constexpr float kLenience = 2;
  const VadFeatures features(audio);
  const FrameLabels labels(features, packed_detector_, packed_detector_.Classify(features),
                           kLenience);
  return !std::isinf(labels.Peak());
}

/// Length cannot tell, since two slow words last as long as five quick ones. But slow or slurred
/// speech fits all of its words about as well as it fits some of them.
bool TakeChecker::StopsEarly(const Audio& audio, const std::string& text) const {
  constexpr Weights kWeights{0.1F, 0};
  constexpr double kClearGain = 12;
  if (!(dictionary_.phones() == model_.phones)) return false;
  Recording recording;
  recording.words = CleanWords(SplitWords(text), dictionary_);
  Lexicon lexicon = Restrict(dictionary_, recording.words);
  Reporter silent;
  const auto words = LookUpTranscript(recording, lexicon, silent);
  if (!words || words->size() < 2) return false;

  const Matrix cepstra = model_.front_end.Cepstra(TrimSilences(audio));
  SpeechMean mean;
  mean.Add(cepstra);
  GmmScorer scorer(gmms_, model_.front_end.Features(cepstra, mean.Mean()));
  const StaticGraph transcript = BuildTranscriptGraph(lexicon, *words);
  const auto part = Align(model_.hmms, WithEarlyEnds(transcript), scorer, kWeights);
  if (!part || part->path.words.size() == words->size()) return false;
  const auto whole = Align(model_.hmms, transcript, scorer, kWeights);
  const auto cost = [&](const Path& path) {
    return path.graph_cost + kWeights.acoustic_scale * path.acoustic_cost;
  };
  return !whole || cost(whole->path) > cost(part->path) + kClearGain;
}

}  // namespace meant
