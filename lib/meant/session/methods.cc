#include "meant/session/methods.h"

#include "meant/graph/word_graph.h"
#include "meant/hmm/default_models.h"
#include "meant/hmm/unenrolled.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/ngram_estimate.h"
#include "meant/pretrained/whisper/whisper_recogniser.h"
#include "meant/profile/default_weights.h"
#include "meant/rescore/rescorer.h"

namespace meant {
namespace {

/// For a part of something that outlives the pointer.
template <typename T>
std::shared_ptr<const T> Borrowed(const T& part) {
  return {std::shared_ptr<const T>(), &part};
}

std::shared_ptr<const Vad> GeneralVad() {
  return std::make_shared<Vad>(std::make_shared<Voice>(Voice{GeneralVadModel()}));
}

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

std::set<std::string> WordsOf(const std::vector<const Take*>& takes, const Lexicon& lexicon) {
  std::set<std::string> words;
  for (const Take* take : takes) {
    for (const Word word : take->words) words.insert(lexicon.Spelling(word));
  }
  return words;
}

/// Whisper's sentences, corrected and rescored.
Pipeline Rescoring(const Whisper& whisper, const Language& own, const RescoringSystem& system,
                   std::shared_ptr<const Recogniser> hmms, const std::set<std::string>& enrolled) {
  const DefaultWeights& defaults = DefaultWeights::Shipped();
  const auto language =
      std::make_shared<LanguageModel>(own, ShippedGeneralLanguage(own.lexicon.phones()));
  language->Bias(enrolled, defaults.language);
  Pipeline pipeline{std::make_shared<Rescorer>(Rescorer::Parts{
      MakeWhisperRecogniser(whisper, language->vocabulary().lexicon()), std::move(hmms), language,
      system.edits, defaults.rescoring.mean + system.offsets})};
  if (own.grammar) pipeline.grammars.push_back(std::make_shared<NgramModel>(*own.grammar));
  pipeline.general = {language, &language->general()};
  pipeline.is_open = !language->is_closed();
  if (pipeline.is_open) pipeline.grammars.emplace_back(language, &language->general().ngrams());
  pipeline.kind = SystemKind::kRescored;
  return pipeline;
}

Pipeline WithWhisper(const Profile& profile, Method method, const std::string& place) {
  if (!profile.whisper) {
    throw InputError("the method " + NameOf(method) +
                     " needs a profile that was enrolled with --pretrained");
  }
  const RescoringSystem& system = profile.rescoring;
  Whisper whisper = profile.whisper->Open(place);
  if (method == Method::kTuned || (method == Method::kBest && system.uses_adapter))
    whisper = whisper.With(profile.whisper->adapter, "the profile");
  if (method != Method::kBest) return {MakeWhisperRecogniser(whisper, profile.lexicon)};

  Pipeline pipeline =
      Rescoring(whisper, profile.language(), system,
                system.uses_hmms ? WithHmms(profile, Method::kPersonal, {}) : nullptr,
                WordsOf(profile.HmmTakes(), profile.lexicon));
  pipeline.calibration = profile.pretrained_estimate.calibration;
  return pipeline;
}

Pipeline BestOf(const Profile& profile, const MethodOptions& options) {
  if (profile.whisper && options.pretrained != kNoPretrained)
    return WithWhisper(profile, Method::kBest, options.pretrained);
  Pipeline pipeline{WithHmms(profile, profile.best, options.si_weight)};
  pipeline.grammars = {Borrowed(profile.grammar)};
  if (profile.hmm_estimate.calibration.offsets.typical_misfit > 0)
    pipeline.calibration = profile.hmm_estimate.calibration;
  return pipeline;
}

}  // namespace

std::shared_ptr<const GeneralLanguage> ShippedGeneralLanguage(const PhoneSet& phones) {
  // With other phones than CMUdict's, the speaker's own lexicon is all that there is.
  Lexicon dictionary(phones);
  Reporter silent;
  FaultOf([&] { dictionary = ReadLexicon(DefaultLexiconPath(), phones, silent); });
  NgramModel english = ReadArpa(GeneralEnglishPath());
  Contrasts contrasts(EnglishContrastsPath(), english.vocabulary);
  return std::make_shared<GeneralLanguage>(std::move(english), std::move(dictionary),
                                           std::move(contrasts));
}

Profile WithLanguage(Profile profile, const std::string& lm, const std::string& phrases,
                     Reporter& reporter) {
  const Language earlier = profile.language();
  Language language = ReadLanguage(WithGeneralEnglish({"", lm, "", phrases}),
                                   LexiconFor("", profile.model, reporter), &earlier, reporter);
  profile.TakeWordsOf(language);
  profile.grammar = *language.grammar;
  profile.word_graph = BuildWordGraph(profile.lexicon, profile.grammar, reporter);
  return profile;
}

Pipeline MakePipeline(const Profile& profile, Method method, const MethodOptions& options) {
  if (IsWhisper(method)) return WithWhisper(profile, method, options.pretrained);
  if (method != Method::kBest) return {WithHmms(profile, method, options.si_weight)};
  Pipeline pipeline = BestOf(profile, options);
  // A detector that has not met the speaker might drop their speech, so then there is none.
  if (!profile.voice) return pipeline;
  pipeline.vad = std::make_shared<Vad>(Borrowed(*profile.voice));
  pipeline.front_end = &profile.model.front_end;
  return pipeline;
}

Pipeline MakeUnenrolledPipeline(const Whisper& whisper, const LanguagePaths& paths,
                                Reporter& reporter) {
  Reporter silent;
  Lexicon lexicon = paths.lexicon.empty() ? ReadLexicon(DefaultLexiconPath(), silent)
                                          : ReadLexicon(paths.lexicon, reporter);
  Language language =
      ReadLanguage(WithGeneralEnglish(paths), std::move(lexicon), nullptr, reporter);
  language.KeepWordsInUse({});
  // The default weight of G was fitted on speakers who are hard to understand, and with their HMMs
  // to check it. For anyone else it counts a little less than the recogniser, lest it overrule
  // them.
  constexpr float kCaution = 0.85F;
  RescoringSystem system = RescoringSystem::Generic(language.lexicon.phones());
  const Features& weights = DefaultWeights::Shipped().rescoring.mean;
  system.offsets[kLanguageFeature] =
      kCaution * weights[kPretrainedFeature] - weights[kLanguageFeature];
  Pipeline pipeline = Rescoring(whisper, language, system, nullptr, {});
  pipeline.vad = GeneralVad();
  pipeline.calibration.emplace();
  return pipeline;
}

Pipeline MakeUnenrolledPipeline(const std::string& model_path, int sample_rate, Method method,
                                const LanguagePaths& paths, Reporter& reporter) {
  Model model = Model::Load(model_path.empty() ? DefaultModelPath(sample_rate) : model_path);
  Language said{model.lexicon, model.grammar, {}};
  if (!(paths.lexicon + paths.lm + paths.phrases).empty())
    said = ReadLanguage(WithGeneralEnglish(paths), LexiconFor(paths.lexicon, model, reporter),
                        nullptr, reporter);
  const auto grammar = std::make_shared<NgramModel>(
      said.grammar ? *said.grammar : EstimateNgrams({}, {1, said.extra_words}));
  StaticGraph graph = BuildWordGraph(said.lexicon, *grammar, reporter);
  Pipeline pipeline{std::make_shared<UnenrolledRecogniser>(
      std::move(model), std::move(said.lexicon), std::move(graph), method == Method::kBest)};
  // The general detector and curves know nothing of another model's sounds or scores.
  if (method != Method::kBest || !model_path.empty()) return pipeline;
  pipeline.vad = GeneralVad();
  pipeline.grammars = {grammar};
  pipeline.calibration.emplace();
  return pipeline;
}

}  // namespace meant
