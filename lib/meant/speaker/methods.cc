#include "meant/speaker/methods.h"

#include "meant/whisper/whisper_recogniser.h"

namespace meant {
namespace {

std::shared_ptr<const Recogniser> WithHmms(const Profile& profile, Method method,
                                           std::optional<float> si_weight) {
  const Model& model = profile.model;
  const PaperSystem& paper = profile.paper;
  const Tuning& tuning = profile.methods.at(method).tuning;
  const auto space =
      std::make_shared<SearchSpace>(model, profile.lexicon, profile.word_graph, profile.mean);
  switch (method) {
    case Method::kBase:
      return MakePlainRecogniser(space, model.gmms.means, tuning);
    case Method::kMllr:
      return MakePlainRecogniser(space, paper.mllr.means, tuning);
    case Method::kMetamodel:
      return MakeCorrectingRecogniser(space, paper, paper.metamodels, tuning);
    case Method::kWfst:
      return MakeCorrectingRecogniser(
          space, paper,
          si_weight ? BuildWfst(paper.counts, model, paper.options, *si_weight) : paper.wfst,
          tuning);
    default:
      return MakePersonalRecogniser(space, profile.personal, profile.HmmTakes(), tuning);
  }
}

std::shared_ptr<const Recogniser> WithWhisper(const Profile& profile, Method method,
                                              const std::string& place) {
  if (!profile.whisper) {
    throw InputError("the method " + NameOf(method) +
                     " needs a profile that was enrolled with --pretrained");
  }
  const Whisper whisper = profile.whisper->Open(place);
  return MakeWhisperRecogniser(
      method == Method::kTuned ? whisper.With(profile.whisper->adapter, "the profile") : whisper,
      profile.lexicon);
}

}  // namespace

std::shared_ptr<const Recogniser> MakeRecogniser(const Profile& profile, Method method,
                                                 const MethodOptions& options, Reporter& reporter) {
  const Method runs = profile.Runs(method);
  if (!IsWhisper(runs)) return WithHmms(profile, runs, options.si_weight);
  if (method == Method::kBest && options.pretrained == kNoPretrained)
    return WithHmms(profile, profile.best, options.si_weight);
  try {
    return WithWhisper(profile, runs, options.pretrained);
  } catch (const InputError& error) {
    if (method != Method::kBest || !options.pretrained.empty()) throw;
    reporter.Note(error.what());
    reporter.Note("until then the HMMs work alone, and know far fewer words");
    return WithHmms(profile, profile.best, options.si_weight);
  }
}

}  // namespace meant
