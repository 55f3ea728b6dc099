// Fits models/weights.json to the held-out N-best lists that profiles keep, and shows the word
// errors on those lists. It listens to nothing, so a change of the weights or of G is judged at
// once. usage: make-weights OUT PROFILE...      (tools/make_weights.sh makes the profiles)
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "meant/base/coordinate_search.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll_rescoring.h"
#include "meant/profile/default_weights.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

using ModelTypes = DefaultWeights::ModelTypes;

struct Speaker {
  std::string path;
  RescoringSystem system;
  LanguageModel language;

  /// Each half's are chosen on the other.
  std::array<FeatureVector, 2> OwnWeights(const WeightPrior& prior) const {
    return {FitWeights(system.MarkedOutside(0), prior), FitWeights(system.MarkedOutside(1), prior)};
  }
};

using Sets = std::map<ModelTypes, std::vector<Speaker>>;

/// Adds the speaker as each set of the profile's models would have heard them.
void AddForEachSet(const Speaker& whole, const ModelTypes& types, Sets& sets) {
  for (int set = 1; set < 1 << Size(types); ++set) {
    std::vector<int> models;
    for (int model = 0; model < Size(types); ++model) {
      if ((set >> model & 1) != 0) models.push_back(model);
    }
    Speaker& part =
        sets[MapEach(models, [&](int model) { return types[model]; })].emplace_back(whole);
    if (models.size() == types.size()) continue;
    for (HeldOut& each : part.system.held_out) each.list = each.list.OfModels(models);
    part.system.LearnConfusions(part.language.vocabulary());
  }
}

/// Speech from outside a grammar teaches the confidences. To the weights it would only teach how to
/// be less wrong.
Speaker WithinGrammar(Speaker speaker) {
  std::vector<HeldOut>& all = speaker.system.held_out;
  const auto is_outside = [&](auto& each) { return !speaker.language.Judge(each.said).is_allowed; };
  all.erase(std::remove_if(all.begin(), all.end(), is_outside), all.end());
  return speaker;
}

std::vector<MarkedList> Judge(std::vector<Speaker>& speakers, const LanguagePriors& priors) {
  std::vector<MarkedList> all;
  for (std::vector<MarkedList>& lists : ParallelMap(Size(speakers), [&](int n) {
         speakers[n].system.Judge(speakers[n].language, priors);
         return speakers[n].system.MarkedOutside(RescoringSystem::kNoHalf);
       }))
    std::move(lists.begin(), lists.end(), std::back_inserter(all));
  return all;
}

WeightPrior Vague(int models) {
  return {ModelsAlone(models), FeatureVector(kFirstModelFeature + models, 1)};
}

/// All sets of models share the priors. Each point is judged with the weights that suit it best,
/// since a change of the priors alone would seldom pay.
LanguagePriors FitPriors(const Sets& all) {
  using Point = std::array<float, 3>;
  // On a scale of logarithms, all stay positive. Each is held loosely to a rough guess: the folds
  // share few words, and would otherwise rule out that anyone says a word of theirs again.
  const Point guess{std::log(0.03F), std::log(0.25F), 1};
  const auto priors_at = [](const Point& at) {
    return LanguagePriors{std::exp(at[0]), std::exp(at[1]), std::exp(at[2])};
  };
  Sets within;
  for (const auto& [types, speakers] : all) within[types] = MapEach(speakers, WithinGrammar);
  constexpr int kHalvings = 2;
  const auto cost_of = [&](const Point& at) {
    constexpr double kSpread = 0.5;
    double cost = 0;
    for (auto& [types, speakers] : within) {
      const std::vector<MarkedList> lists = Judge(speakers, priors_at(at));
      cost += LossOf(lists, FitWeights(lists, Vague(Size(types)))) / Size(within);
    }
    for (int i = 0; i < Size(at); ++i) cost += std::pow((at[i] - guess[i]) / kSpread, 2) / 2;
    return cost;
  };
  return priors_at(CoordinateSearch(guess, {0.5F, 0.2F, 0.2F}, cost_of, kHalvings));
}

/// The one spread under which the weights that one half chooses do best on the other.
FeatureVector FitSpreads(const std::vector<Speaker>& speakers, const FeatureVector& mean) {
  const auto spreads_of = [&](float spread) {
    FeatureVector spreads(mean.size(), spread);
    // What enrolment learnt of one G would be wrong for another that is given later.
    spreads[kLanguageFeature] = 0;
    return spreads;
  };
  const std::vector tried{0.0F, 0.05F, 0.1F, 0.15F, 0.2F, 0.3F, 0.4F};
  return spreads_of(tried[ArgMin(MapEach(tried, [&](float spread) {
    return ParallelSum(Size(speakers), 0.0, [&](int n, double& loss) {
      const auto weights = speakers[n].OwnWeights({mean, spreads_of(spread)});
      for (const int half : {0, 1})
        loss += LossOf(speakers[n].system.MarkedOutside(1 - half), weights[half]);
    });
  }))]);
}

double Percent(const std::vector<Attempt>& attempts) {
  return Sum(MapEach(attempts, [](const Attempt& each) { return each.errors(); })).Percent();
}

DefaultWeights::System FitSystem(const ModelTypes& types, std::vector<Speaker> speakers,
                                 const LanguagePriors& priors) {
  std::vector<Speaker> within = MapEach(speakers, WithinGrammar);
  const FeatureVector mean = FitWeights(Judge(within, priors), Vague(Size(types)));
  const WeightPrior prior{mean, FitSpreads(within, mean)};
  const FeatureVector alone = ModelsAlone(Size(types));
  Judge(speakers, priors);
  std::cout
      << "\n| Word errors with " << Join(types, " and ")
      << ", % | The models' choice | Default weights | Own weights |\n| --- | --- | --- | --- |\n";
  std::vector<std::vector<Attempt>> attempts;
  for (const Speaker& speaker : speakers) {
    const std::vector<HeldOut>& lists = speaker.system.held_out;
    attempts.push_back(AttemptsOf(lists, speaker.OwnWeights(prior)));
    std::cout << fmt::format("| {} | {:.1f} | {:.1f} | {:.1f} |\n", speaker.path,
                             Percent(AttemptsOf(lists, {alone, alone})),
                             Percent(AttemptsOf(lists, {mean, mean})), Percent(attempts.back()));
  }
  return {prior, Curves::Fit(attempts, /*is_relative=*/false)};
}

void MakeWeights(const std::string& out, const std::vector<std::string>& paths) {
  Sets sets;
  std::vector<std::vector<Attempt>> by_hmms;
  std::shared_ptr<const GeneralLanguage> general;
  for (const std::string& path : paths) {
    const Profile profile = Profile::Load(path);
    if (!general) general = ShippedGeneralLanguage(profile.lexicon);
    // With no grammar, the HMMs cannot know most words of a held-out recording.
    if (profile.hmms && !profile.grammar_is_from_takes) by_hmms.push_back(profile.hmms->attempts);
    if (profile.rescoring.held_out.empty()) continue;
    const ModelTypes types = ModelTypesOf(profile.pretrained);
    AddForEachSet({path, profile.rescoring, {profile.language(), general}}, types, sets);
  }
  if (sets.empty() || by_hmms.empty())
    throw Error("some profile must have pretrained models, and some a grammar");

  DefaultWeights fitted{FitPriors(sets), Curves::Fit(by_hmms, /*is_relative=*/true), {}};
  for (auto& [types, speakers] : sets)
    fitted.systems[types] = FitSystem(types, std::move(speakers), fitted.language);
  WriteFileAtomically(out, fitted.Json());
}

}  // namespace
}  // namespace meant

int main(int count, char** arguments) try {
  if (count < 3) {
    std::cerr << "usage: make-weights OUT PROFILE...\n";
    return 2;
  }
  meant::MakeWeights(arguments[1], {arguments + 2, arguments + count});
} catch (const std::exception& error) {
  std::cerr << "make-weights: " << error.what() << '\n';
  return 1;
}
