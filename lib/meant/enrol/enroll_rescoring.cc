#include "meant/enrol/enroll_rescoring.h"

#include <algorithm>

#include "meant/base/parallel.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/language/transcripts.h"
#include "meant/pretrained/whisper/log_mel.h"
#include "meant/pretrained/whisper/whisper_recogniser.h"
#include "meant/profile/default_weights.h"
#include "meant/rescore/rescorer.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

ErrorCounts ErrorsOf(const std::vector<Hypothesis>& hypotheses, const Sentence& said) {
  return CountErrors(said, hypotheses.empty() ? Sentence() : hypotheses[0].words);
}

ErrorCounts Sum(const std::vector<ErrorCounts>& counts) {
  ErrorCounts sum;
  for (const ErrorCounts& each : counts) sum += each;
  return sum;
}

/// Hears each excerpt with what the other half of them taught.
class HeldOutDecoder {
 public:
  HeldOutDecoder(const Whisper& whisper, const std::vector<Segment>& segments, const HmmFolds* hmms,
                 const Profile& profile)
      : language(profile.language(), ShippedGeneralLanguage(profile.model.phones)),
        whisper_(whisper),
        segments_(segments),
        hmms_(hmms),
        halves_(profile.whisper->halves) {}

  /// Fills `system.held_out` and `own_errors`, in the order of the excerpts.
  void Decode(bool with_adapters, RescoringSystem& system, Reporter& reporter) {
    const Vocabulary& vocabulary = language.vocabulary();
    const DefaultWeights& defaults = DefaultWeights::Shipped();
    system.held_out = MapEach(segments_, [&](const Segment& each) {
      const std::vector<std::uint32_t>& first = halves_[0].learnt;
      const bool first_learnt = std::count(first.begin(), first.end(), each.take->checksum) > 0;
      return HeldOut{vocabulary.Spelling(CleanWords(each.words, vocabulary.lexicon())),
                     {},
                     first_learnt ? 1 : 0};
    });
    own_errors.resize(segments_.size());
    ProgressCounter progress(reporter, kTryingTunedTask, Size(segments_));
    for (const int half : {0, 1}) {
      const auto biased = std::make_shared<LanguageModel>(language);
      biased->Bias(WordsOutside(half, system.held_out), defaults.language);
      const auto whisper = MakeWhisperRecogniser(
          with_adapters ? whisper_.With(halves_[half].adapter, "the profile") : whisper_,
          vocabulary.lexicon());
      const Rescorer rescorer({whisper, nullptr, biased, system.edits, defaults.rescoring.mean});
      ParallelFor(Size(segments_), [&](int n) {
        HeldOut& recording = system.held_out[n];
        if (recording.half != half) return;
        Speech speech{{segments_[n].Samples(), LogMel::kSampleRate}};
        speech.is_own = true;
        const std::unique_ptr<DecodeResult> decoded = whisper->Decode(speech, {});
        const auto hmms = hmms_ != nullptr ? hmms_->without(*segments_[n].take) : nullptr;
        recording.list = rescorer.Gather(speech, *decoded, hmms.get());
        own_errors[n] =
            ErrorsOf(decoded->hypotheses, CleanWords(segments_[n].words, vocabulary.lexicon()));
        progress.Step();
      });
    }
  }

  const LanguageModel language;
  /// Whisper's, before any rescoring.
  std::vector<ErrorCounts> own_errors;

 private:
  const Whisper& whisper_;
  const std::vector<Segment>& segments_;
  const HmmFolds* hmms_;
  const std::vector<WhisperSystem::Half>& halves_;
};

}  // namespace

void JudgeWhisper(const Whisper& whisper, const std::vector<Segment>& segments,
                  const HmmFolds& hmms, const RescoringOptions& options, Profile& profile,
                  Reporter& reporter) {
  if (profile.whisper->halves.size() < 2 || segments.empty()) return;
  RescoringSystem system = RescoringSystem::Generic(profile.model.phones);
  system.uses_hmms = options.hmms;
  HeldOutDecoder decoder(whisper, segments, options.hmms ? &hmms : nullptr, profile);
  decoder.Decode(/*with_adapters=*/true, system, reporter);
  const std::vector<ErrorCounts> tuned = decoder.own_errors;
  const std::vector<ErrorCounts> pretrained = MapEach(segments, [&](const Segment& each) {
    return ErrorsOf(each.heard, CleanWords(each.words, profile.lexicon));
  });
  system.uses_adapter = !IsClearlyBetter(pretrained, tuned);
  if (!system.uses_adapter) {
    reporter.Note(
        "the adapter did clearly worse than Whisper as it comes, so best does without it");
    decoder.Decode(/*with_adapters=*/false, system, reporter);
  }
  if (options.own_confusions) system.LearnConfusions(decoder.language.vocabulary());

  const WeightPrior& prior = DefaultWeights::Shipped().rescoring;
  const auto offsets_outside = [&](int half) {
    return options.own_weights ? FitOffsets(system.MarkedOutside(half), prior) : Features();
  };
  system.offsets = offsets_outside(RescoringSystem::kNoHalf);
  const std::vector<Attempt> attempts = AttemptsOf(
      system.held_out, {prior.mean + offsets_outside(0), prior.mean + offsets_outside(1)});
  profile.rescoring = std::move(system);
  profile.pretrained_estimate = WerEstimate::From(attempts, SystemKind::kRescored);
  profile.pretrained_estimate.calibration.AllowFor(Sum(decoder.own_errors));
  profile.methods[Method::kPretrained].errors = Sum(pretrained);
  profile.methods[Method::kTuned].errors = Sum(tuned);
  profile.methods[Method::kRescored].errors =
      Sum(MapEach(attempts, [](const Attempt& each) { return each.errors(); }));
}

std::vector<Attempt> AttemptsOf(const std::vector<HeldOut>& recordings,
                                const std::array<Features, 2>& weights) {
  return MapEach(recordings, [&](const HeldOut& each) {
    auto [hypotheses, confidence_features] = each.list.Weigh(weights[each.half]);
    return Attempt{each.said, std::move(hypotheses), std::move(confidence_features)};
  });
}

}  // namespace meant
