// Fits models/weights.json to the held-out N-best lists that profiles keep, and shows the word
// errors on those lists. It listens to nothing, so a change of the weights or of G is judged at
// once. usage: make-weights OUT PROFILE...      (tools/make_weights.sh makes the profiles)
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <iostream>

#include "meant/base/coordinate_search.h"
#include "meant/base/files.h"
#include "meant/enrol/enroll_rescoring.h"
#include "meant/profile/default_weights.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

struct Speaker {
  std::string path;
  RescoringSystem system;
  LanguageModel language;

  /// Each half's are chosen on the other.
  std::array<Features, 2> OwnWeights(const WeightPrior& prior) const {
    return {prior.mean + FitOffsets(system.MarkedOutside(0), prior),
            prior.mean + FitOffsets(system.MarkedOutside(1), prior)};
  }
};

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

/// Fits the two in turn, and leaves the speakers' lists judged by the priors.
void FitWeightsAndPriors(std::vector<Speaker>& speakers, DefaultWeights& fitted) {
  constexpr int kRounds = 3;
  using Point = std::array<float, 3>;
  // On a scale of logarithms, all stay positive. The search starts from rough guesses.
  Point point{std::log(0.01F), std::log(0.5F), 1};
  const auto priors_at = [](const Point& at) {
    return LanguagePriors{std::exp(at[0]), std::exp(at[1]), std::exp(at[2])};
  };
  const WeightPrior vague{Features({1, 0, 0, 1}), Features({1, 1, 1, 1, 1})};
  Features& weights = fitted.rescoring.mean;
  for (int round = 0;; ++round) {
    fitted.language = priors_at(point);
    weights = vague.mean + FitOffsets(Judge(speakers, fitted.language), vague);
    if (round == kRounds) return;
    point = CoordinateSearch(point, {1, 0.5F, 0.5F}, [&](const Point& at) {
      return LossOf(Judge(speakers, priors_at(at)), weights);
    });
  }
}

/// Those under which the weights that one half chooses do best on the other.
Features FitSpreads(const std::vector<Speaker>& speakers, const Features& mean) {
  Features steps({0.1F, 0.1F, 0.1F, 0.1F, 0.1F});
  // What enrolment learnt of one G would be wrong for another that is given later.
  steps[kLanguageFeature] = 0;
  return CoordinateSearch(steps + steps, steps, [&](const Features& spread) {
    if (!Every(spread, [](float each) { return each >= 0; })) return HUGE_VAL;
    return ParallelSum(Size(speakers), 0.0, [&](int n, double& loss) {
      const std::array<Features, 2> weights = speakers[n].OwnWeights({mean, spread});
      for (const int half : {0, 1})
        loss += LossOf(speakers[n].system.MarkedOutside(1 - half), weights[half]);
    });
  });
}

double Percent(const std::vector<Attempt>& attempts) {
  ErrorCounts counts;
  for (const Attempt& each : attempts) counts += each.errors();
  return counts.Percent();
}

void MakeWeights(const std::string& out, const std::vector<std::string>& paths) {
  std::vector<Speaker> speakers;
  std::vector<std::vector<Attempt>> by_hmms, rescored;
  std::shared_ptr<const GeneralLanguage> general;
  for (const std::string& path : paths) {
    const Profile profile = Profile::Load(path);
    if (!general) general = ShippedGeneralLanguage(profile.model.phones);
    // With no grammar, the HMMs cannot know most words of a held-out recording.
    if (!profile.grammar_is_from_takes) by_hmms.push_back(profile.hmm_attempts);
    if (profile.rescoring.held_out.empty()) continue;
    speakers.push_back({path, profile.rescoring, {profile.language(), general}});
  }
  if (speakers.empty() || by_hmms.empty())
    throw Error("some profile must have a pretrained model, and some a grammar");

  DefaultWeights fitted;
  std::vector<Speaker> within = MapEach(speakers, WithinGrammar);
  FitWeightsAndPriors(within, fitted);
  const Features& mean = fitted.rescoring.mean;
  fitted.rescoring.spread = FitSpreads(within, mean);
  Judge(speakers, fitted.language);
  std::cout
      << "| Word errors, % | The pretrained model's choice | Default weights | Own weights |\n"
         "| --- | --- | --- | --- |\n";
  for (const Speaker& speaker : speakers) {
    const std::vector<HeldOut>& lists = speaker.system.held_out;
    const Features alone({1, 0, 0, 0});
    rescored.push_back(AttemptsOf(lists, speaker.OwnWeights(fitted.rescoring)));
    std::cout << fmt::format("| {} | {:.1f} | {:.1f} | {:.1f} |\n", speaker.path,
                             Percent(AttemptsOf(lists, {alone, alone})),
                             Percent(AttemptsOf(lists, {mean, mean})), Percent(rescored.back()));
  }
  fitted.hmm_curves = Curves::Fit(by_hmms, SystemKind::kHmms);
  fitted.rescored_curves = Curves::Fit(rescored, SystemKind::kRescored);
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
