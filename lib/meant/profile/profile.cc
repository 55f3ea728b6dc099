#include "meant/profile/profile.h"

#include <numeric>

#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"

namespace meant {

const HmmSystem& Profile::Hmms(const std::string& user) const {
  if (hmms) return *hmms;
  throw InputError(
      user + " needs the HMMs, which this profile was enrolled without; enrol again with them");
}

void Profile::RequireLanguage(const std::string& name) const {
  if (name.empty() || Locale::Named(name) == locale()) return;
  throw InputError("the profile is in " + locale().name() + ", so leave out --language " + name +
                   ", or enrol a new one in " + Locale::Named(name).name());
}

Method Profile::Runs(Method method) const {
  if (method != Method::kBest) return method;
  return pretrained.empty() ? Hmms("best").best : Method::kRescored;
}

std::optional<ErrorCounts> Profile::ErrorsOf(Method method) const {
  method = Runs(method);
  if (!NeedsPretrained(method))
    return hmms ? std::optional(hmms->methods.at(method).errors) : std::nullopt;
  if (pretrained.empty()) return std::nullopt;
  return pretrained_errors.count(method) > 0 ? pretrained_errors.at(method) : ErrorCounts();
}

void Profile::SetPretrained(AdaptedModels models) {
  const auto state = [](const AdaptedModel& each) {
    return std::tuple(each.source.hash, each.adapter.takes, each.halves.size());
  };
  const bool is_same = MapEach(models, state) == MapEach(pretrained, state);
  pretrained = std::move(models);
  if (is_same) return;
  rescoring = RescoringSystem::Generic(lexicon.phones());
  pretrained_errors.clear();
  pretrained_estimate = {};
}

void Profile::KeepOnly(const std::string& name) {
  const std::string hash = FindAmong(SourcesOf(pretrained), name).hash;
  const auto kept =
      std::find_if(pretrained.begin(), pretrained.end(),
                   [&](const AdaptedModel& each) { return each.source.hash == hash; });
  if (kept == pretrained.end())
    throw InputError(name, "is not among the profile's models, " + Quoted(NamesOf(pretrained)));
  const EditTable edits = rescoring.edits;
  SetPretrained({*kept});
  rescoring.edits = edits;
}

bool Profile::HasAdapters() const {
  return !pretrained.empty() &&
         Every(pretrained, [](const AdaptedModel& each) { return each.has_adapter(); });
}

std::vector<const Take*> Profile::LearntTakes() const {
  std::vector<const Take*> learnt;
  for (int n = 0; n < Size(takes); ++n) {
    const auto lacks_it = [&](const AdaptedModel& each) {
      return !each.adapter.HasLearnt(takes[n].checksum);
    };
    if (!takes[n].is_mismatched && (takes[n].misfit || (hmms && !hmms->takes[n].words.empty()) ||
                                    !Every(pretrained, lacks_it)))
      learnt.push_back(&takes[n]);
  }
  return learnt;
}

int Profile::LastBatch() const {
  int last = 0;
  for (const Take& take : takes) last = std::max(last, take.batch);
  return last;
}

std::vector<int> Profile::RecentFirst() const {
  std::vector<int> order(takes.size());
  std::iota(order.begin(), order.end(), 0);
  Random(1).Shuffle(order);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return takes[a].batch > takes[b].batch; });
  return order;
}

bool Profile::HasTrainedOn(const Take& take) const {
  return (hmms && !take.awaits_training && !take.is_mismatched) ||
         !Every(pretrained,
                [&](const AdaptedModel& each) { return !each.adapter.HasLearnt(take.checksum); });
}

std::set<std::string> Profile::EnrolledWords() const {
  std::set<std::string> words;
  for (const Take* take : LearntTakes()) {
    for (std::string& word : CleanWords(take->recording.words, lexicon)) {
      if (lexicon.Find(word)) words.insert(std::move(word));
    }
  }
  return words;
}

double Profile::minutes() const {
  double seconds = 0;
  for (const Take& take : takes) seconds += take.seconds;
  return seconds / 60;
}

Language Profile::language() const {
  Language own = grammar_is_from_takes ? Language{lexicon, {}, SpokenWords(lexicon), biasing}
                                       : Language{lexicon, grammar, {}, biasing};
  // Older ones would only thin the lift of the rest.
  constexpr int kMostConfirmed = 1000;
  for (const int n : RecentFirst()) {
    const Take& take = takes[n];
    if (take.is_confirmed && take.misfit && !take.is_mismatched &&
        Size(own.biasing.confirmed) < kMostConfirmed)
      own.biasing.confirmed.push_back(Join(WithoutAnnotations(take.recording.words), " "));
  }
  return own;
}

void Profile::TakeWordsOf(Language& language) {
  std::vector<Word> typed;
  std::vector<std::vector<Word>*> said{&typed};
  if (hmms) {
    for (HmmTake& take : hmms->takes) said.push_back(&take.words);
  }
  for (int n = 0; n < Size(takes) && !pretrained.empty(); ++n) {
    for (const std::string& spelling : CleanWords(takes[n].recording.words, language.lexicon)) {
      if (const auto word = language.lexicon.Find(spelling)) typed.push_back(*word);
    }
  }
  language.KeepWordsInUse(said);
  lexicon = language.lexicon;
  biasing = {language.biasing.phrases, language.biasing.words};
  grammar_is_from_takes = !language.grammar;
}

}  // namespace meant
