#include "meant/profile/hmm_system.h"

namespace meant {

std::vector<const HmmTake*> HmmSystem::LearntTakes() const {
  std::vector<const HmmTake*> learnt;
  for (const HmmTake& take : takes) {
    if (!take.words.empty()) learnt.push_back(&take);
  }
  return learnt;
}

std::shared_ptr<const Recogniser> HmmSystem::MakeRecogniser(Method method, const Lexicon& lexicon,
                                                            std::optional<float> si_weight) const {
  const Tuning& tuning = methods.at(method).tuning;
  const auto space = std::make_shared<SearchSpace>(model, lexicon, word_graph, mean);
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
      return MakePersonalRecogniser(space, personal, LearntTakes(), tuning);
  }
}

}  // namespace meant
