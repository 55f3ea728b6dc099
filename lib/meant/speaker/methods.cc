#include "meant/speaker/methods.h"

#include "meant/graph/word_graph.h"
#include "meant/hmm/default_models.h"
#include "meant/language/arpa.h"
#include "meant/language/lexicon_reader.h"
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
  if (method == Method::kPretrained) return MakeWhisperRecogniser(whisper, profile.lexicon);
  const Whisper tuned = whisper.With(profile.whisper->adapter, "the profile");
  if (method == Method::kTuned) return MakeWhisperRecogniser(tuned, profile.lexicon);

  const RescoringSystem& system = profile.rescoring;
  const auto repertoire = RepertoireOf(profile.language());
  return std::make_shared<Rescorer>(
      Rescorer::Parts{MakeWhisperRecogniser(tuned, repertoire->lexicon()),
                      system.uses_hmms ? WithHmms(profile, Method::kPersonal, {}) : nullptr,
                      repertoire, WordsOf(profile.HmmTakes(), profile.lexicon), system.edits,
                      system.Weights(repertoire->is_closed())});
}

}  // namespace

std::shared_ptr<const Repertoire> RepertoireOf(const Language& language) {
  Lexicon dictionary(language.lexicon.phones());
  Reporter silent;
  FaultOf([&] { dictionary = ReadLexicon(DefaultLexiconPath(), dictionary.phones(), silent); });
  return std::make_shared<Repertoire>(language, std::move(dictionary),
                                      ReadArpa(GeneralEnglishPath()));
}

std::set<std::string> WordsOf(const std::vector<const Take*>& takes, const Lexicon& lexicon) {
  std::set<std::string> words;
  for (const Take* take : takes) {
    for (const Word word : take->words) words.insert(lexicon.Spelling(word));
  }
  return words;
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

std::shared_ptr<const Recogniser> MakeUnenrolledRescorer(const Whisper& whisper,
                                                         const LanguagePaths& paths,
                                                         Reporter& reporter) {
  Reporter silent;
  Lexicon lexicon = paths.lexicon.empty() ? ReadLexicon(DefaultLexiconPath(), silent)
                                          : ReadLexicon(paths.lexicon, reporter);
  Language language =
      ReadLanguage(WithGeneralEnglish(paths), std::move(lexicon), nullptr, reporter);
  language.KeepWordsInUse({});
  const auto repertoire = RepertoireOf(language);
  return std::make_shared<Rescorer>(
      Rescorer::Parts{MakeWhisperRecogniser(whisper, repertoire->lexicon()),
                      nullptr,
                      repertoire,
                      {},
                      RescoringSystem::Generic(language.lexicon.phones()).edits,
                      UsualWeights(repertoire->is_closed())});
}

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
