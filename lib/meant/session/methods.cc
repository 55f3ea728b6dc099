#include "meant/session/methods.h"

#include <mutex>

#include "meant/graph/word_graph.h"
#include "meant/hmm/default_models.h"
#include "meant/hmm/unenrolled.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
#include "meant/language/ngram_estimate.h"
#include "meant/pretrained/pretrained_recogniser.h"
#include "meant/profile/default_weights.h"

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

Recognisers RecognisersOf(const PretrainedModels& models, const Lexicon* spelling) {
  return MapEach(models, [&](const auto& model) { return MakeRecogniser(model, spelling); });
}

/// The default weight of G was fitted on speakers who are hard to understand, and with their HMMs
/// to check it. For anyone else it counts a little less than the recognisers, lest it overrule
/// them.
FeatureVector WeightsWithNoAdapters(const AdaptedModels& models) {
  constexpr float kCaution = 0.85F;
  FeatureVector weights = DefaultWeights::Shipped().For(ModelTypesOf(models)).weights.mean;
  weights[kLanguageFeature] =
      kCaution * static_cast<float>(WeightedSum(ModelsAlone(Size(models)), weights));
  return weights;
}

/// `parts` lacks the models and G.
std::shared_ptr<const Rescorer> RescorerOf(const PretrainedModels& models, const Language& own,
                                           const std::set<std::string>& enrolled,
                                           Rescorer::Parts parts) {
  const auto language = std::make_shared<LanguageModel>(own, ShippedGeneralLanguage(own.lexicon));
  language->Bias(enrolled, DefaultWeights::Shipped().language);
  parts.pretrained = RecognisersOf(models, &language->vocabulary().lexicon());
  parts.language = language;
  return std::make_shared<Rescorer>(std::move(parts));
}

/// `grammar` may be null.
Pipeline Rescoring(const std::shared_ptr<const Rescorer>& rescorer, const NgramModel* grammar) {
  const std::shared_ptr<const LanguageModel>& language = rescorer->parts().language;
  Pipeline pipeline{rescorer};
  if (grammar != nullptr) pipeline.grammars.push_back(std::make_shared<NgramModel>(*grammar));
  pipeline.general = {language, &language->general()};
  pipeline.is_open = !language->is_closed();
  if (pipeline.is_open && language->general().has_ngrams())
    pipeline.grammars.emplace_back(language, &language->general().ngrams());
  pipeline.knows_noise = true;
  pipeline.locale = language->vocabulary().locale();
  return pipeline;
}

Pipeline WithPretrained(const Profile& profile, Method method, const std::string& places) {
  if (profile.pretrained.empty()) {
    throw InputError("the method " + NameOf(method) +
                     " needs a profile that was enrolled with --pretrained");
  }
  PretrainedModels models = OpenModels(profile.pretrained, places, profile.locale());
  for (int n = 0; n < Size(models) && method == Method::kTuned; ++n)
    models[n] = models[n]->With(profile.pretrained[n].adapter.lora, "the profile");
  if (method != Method::kBest) return {MakeEnsemble(RecognisersOf(models, &profile.lexicon))};

  Pipeline pipeline = Rescoring(MakeRescorer(profile, models),
                                profile.grammar_is_from_takes ? nullptr : &profile.grammar);
  pipeline.calibration = profile.pretrained_estimate.calibration.AddedTo(
      DefaultWeights::Shipped().For(ModelTypesOf(profile.pretrained)).curves);
  if (!profile.HasAdapters()) pipeline.vad = GeneralVad();
  return pipeline;
}

Pipeline BestOf(const Profile& profile, const MethodOptions& options) {
  if (!profile.pretrained.empty() && options.pretrained != kNoPretrained)
    return WithPretrained(profile, Method::kBest, options.pretrained);
  const HmmSystem& hmms = profile.Hmms("--pretrained none");
  Pipeline pipeline{hmms.MakeRecogniser(hmms.best, profile.lexicon, options.si_weight)};
  pipeline.grammars = {Borrowed(profile.grammar)};
  if (hmms.estimate.calibration.offsets.is_relative())
    pipeline.calibration = hmms.estimate.calibration.AddedTo(DefaultWeights::Shipped().hmm_curves);
  return pipeline;
}

}  // namespace

std::shared_ptr<const GeneralLanguage> ShippedGeneralLanguage(const Lexicon& own) {
  if (!own.locale().is_english())
    return std::make_shared<GeneralLanguage>(own.Emptied(), ShippedContrasts(own.locale()));
  const PhoneSet& phones = own.phones();
  static std::mutex mutex;
  static std::weak_ptr<const GeneralLanguage> last;
  const std::lock_guard lock(mutex);
  if (auto held = last.lock(); held && held->dictionary().phones() == phones) return held;
  // With other phones than CMUdict's, the speaker's own lexicon is all that there is.
  Lexicon dictionary(phones);
  Reporter silent;
  FaultOf([&] { dictionary = ReadLexicon(DefaultLexiconPath(), phones, silent); });
  NgramModel english = ReadArpa(GeneralEnglishPath());
  Contrasts contrasts = ShippedContrasts({}, english.vocabulary);
  auto general = std::make_shared<GeneralLanguage>(std::move(english), std::move(dictionary),
                                                   std::move(contrasts));
  last = general;
  return general;
}

Profile WithLanguage(Profile profile, const std::string& lm, const std::string& phrases,
                     Reporter& reporter) {
  const Language earlier = profile.language();
  Language language = ReadLanguage(WithGeneralNgrams({"", lm, "", phrases}, profile.locale()),
                                   LexiconFor("", profile.lexicon, reporter), &earlier, reporter);
  profile.TakeWordsOf(language);
  profile.grammar = *language.grammar;
  if (profile.hmms)
    profile.hmms->word_graph = BuildWordGraph(profile.lexicon, profile.grammar, reporter);
  return profile;
}

std::shared_ptr<const Rescorer> MakeRescorer(const Profile& profile,
                                             const PretrainedModels& models) {
  const RescoringSystem& system = profile.rescoring;
  const FeatureVector weights = system.WeightsFrom(
      profile.HasAdapters()
          ? DefaultWeights::Shipped().For(ModelTypesOf(profile.pretrained)).weights.mean
          : WeightsWithNoAdapters(profile.pretrained));
  const auto hmms = profile.hmms && system.uses_hmms
                        ? profile.hmms->MakeRecogniser(Method::kPersonal, profile.lexicon)
                        : nullptr;
  return RescorerOf(AsInUse(models, profile.pretrained), profile.language(),
                    profile.EnrolledWords(),
                    {{}, hmms, nullptr, system.edits, weights, Borrowed(system.memory)});
}

Pipeline MakePipeline(const Profile& profile, Method method, const MethodOptions& options) {
  Pipeline pipeline =
      NeedsPretrained(method) ? WithPretrained(profile, method, options.pretrained)
      : method == Method::kBest
          ? BestOf(profile, options)
          : Pipeline{profile.Hmms("the method " + NameOf(method))
                         .MakeRecogniser(method, profile.lexicon, options.si_weight)};
  pipeline.locale = profile.locale();
  // A detector that has not met the speaker might drop their speech, so then there is none.
  if (profile.voice && method == Method::kBest)
    pipeline.vad = std::make_shared<Vad>(Borrowed(*profile.voice));
  return pipeline;
}

Pipeline MakeUnenrolledPipeline(const AdaptedModels& models, Method method,
                                const LanguagePaths& paths, Reporter& reporter,
                                const Locale& locale) {
  Pipeline pipeline;
  pipeline.locale = locale;
  if (method == Method::kPretrained) {
    pipeline.recogniser = MakeEnsemble(RecognisersOf(OpenModels(models, "", locale), nullptr));
    return pipeline;
  }
  Reporter silent;
  Lexicon lexicon =
      ReadDictionary(paths.lexicon, locale, paths.lexicon.empty() ? silent : reporter);
  Language language =
      ReadLanguage(WithGeneralNgrams(paths, locale), std::move(lexicon), nullptr, reporter);
  language.KeepWordsInUse({});
  const EditTable edits = RescoringSystem::Generic(language.lexicon.phones()).edits;
  pipeline = Rescoring(RescorerOf(OpenModels(models, "", locale), language, {},
                                  {{}, nullptr, nullptr, edits, WeightsWithNoAdapters(models)}),
                       language.grammar ? &*language.grammar : nullptr);
  pipeline.vad = GeneralVad();
  pipeline.calibration = DefaultWeights::Shipped().For(ModelTypesOf(models)).curves;
  return pipeline;
}

Pipeline MakeUnenrolledPipeline(const std::string& model_path, int sample_rate, Method method,
                                const LanguagePaths& paths, Reporter& reporter,
                                const Locale& locale) {
  Model model = Model::Load(model_path.empty() ? DefaultModelPath(sample_rate) : model_path);
  model.lexicon.set_locale(locale);
  Language said{model.lexicon, model.grammar, {}};
  if (!(paths.lexicon + paths.lm + paths.phrases).empty())
    said = ReadLanguage(WithGeneralNgrams(paths, locale),
                        LexiconFor(paths.lexicon, model.lexicon, reporter), nullptr, reporter);
  const auto grammar = std::make_shared<NgramModel>(
      said.grammar ? *said.grammar : EstimateNgrams({}, {1, said.extra_words}));
  StaticGraph graph = BuildWordGraph(said.lexicon, *grammar, reporter);
  Pipeline pipeline{std::make_shared<UnenrolledRecogniser>(
      std::move(model), std::move(said.lexicon), std::move(graph), method == Method::kBest)};
  pipeline.locale = locale;
  // The general detector and curves know nothing of another model's sounds or scores.
  if (method != Method::kBest || !model_path.empty()) return pipeline;
  pipeline.vad = GeneralVad();
  pipeline.grammars = {grammar};
  pipeline.calibration = DefaultWeights::Shipped().hmm_curves;
  return pipeline;
}

}  // namespace meant
