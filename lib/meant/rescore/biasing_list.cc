#include "meant/rescore/biasing_list.h"

#include <algorithm>
#include <cmath>

#include "meant/base/log_add.h"

namespace meant {

BiasingList::BiasingList(const Entries& entries, const GeneralLanguage& general,
                         const LanguagePriors& priors)
    : general_(&general) {
  LiftWords(entries.enrolled, priors.enrolled_share, LanguagePriors::kMostWordLift);
  LiftWords(entries.listed, LanguagePriors::kListedShare, LanguagePriors::kMostListedLift);
  const int listed = entries.listed_phrases, confirmed = Size(entries.phrases) - listed;
  for (int n = 0; n < listed; ++n)
    AddPhrase(entries.phrases[n], 1.0 * LanguagePriors::kPhraseShare / listed,
              LanguagePriors::kMostWordLift);
  for (int n = listed; n < listed + confirmed; ++n)
    AddPhrase(entries.phrases[n], 1.0 * LanguagePriors::kRepeatShare / confirmed,
              LanguagePriors::kMostRepeatLift);
}

int BiasingList::AddTerm(const std::string& word) {
  const Sentence members = general_->contrasts().ClassOf(word);
  const auto [entry, is_new] = numbers_.try_emplace(members[0], Size(terms_));
  if (is_new) {
    double probability = 0;
    for (const std::string& each : members) probability += std::exp(-general_->UnigramCost(each));
    terms_.push_back({-std::log(probability)});
  }
  return entry->second;
}

void BiasingList::LiftWords(const std::set<std::string>& words, double share, double most) {
  std::set<int> terms;
  for (const std::string& word : words) terms.insert(AddTerm(word));
  for (const int number : terms) {
    Term& term = terms_[number];
    term.lift = std::min(LogAdd(term.lift, term.cost + std::log(share / Size(terms))), most);
  }
}

/// The phrase's lift is dealt out among its words, the rarest getting the most.
void BiasingList::AddPhrase(const Sentence& words, double share, double most) {
  Phrase& phrase = phrases_.emplace_back();
  double all_costs = 0;
  for (const std::string& word : WithoutRepeats(general_->contrasts().Blurred(words))) {
    phrase.push_back({AddTerm(word), 0});
    all_costs += terms_[phrase.back().term].cost;
  }
  const double whole = LogAdd(0, general_->Cost(words) + std::log(share));
  for (Slot& slot : phrase) {
    Term& term = terms_[slot.term];
    const double lift = std::min<double>(whole * term.cost / all_costs, most);
    slot.gain = std::max(lift - term.lift, 0.0);
    term.gains.emplace_back(Size(phrases_) - 1, slot.gain);
  }
}

/// The best alignment: the gains of the words that match, less a cost for each gap.
double BiasingList::Match(const Phrase& phrase, const std::vector<int>& terms) {
  constexpr double kGapCost = LanguagePriors::kGapCost;
  // For each prefix of the sentence: the best that ends in a match there, and the best of all.
  std::vector<double> matched(terms.size() + 1, -HUGE_VAL), best(terms.size() + 1, 0);
  matched[0] = 0;
  for (const Slot& slot : phrase) {
    for (int end = Size(terms); end > 0; --end) {
      matched[end] = terms[end - 1] != slot.term
                         ? -HUGE_VAL
                         : slot.gain + std::max(matched[end - 1], best[end - 1] - kGapCost);
    }
    matched[0] = -HUGE_VAL;
    for (int end = 1; end <= Size(terms); ++end)
      best[end] = std::max({best[end], best[end - 1], matched[end]});
  }
  return std::max(matched.back(), best.back() - kGapCost);
}

BiasingList::Lift BiasingList::LiftOf(const Sentence& words) const {
  const std::vector<int> terms =
      MapEach(WithoutRepeats(general_->contrasts().Blurred(words)), [&](const std::string& word) {
        const auto found = numbers_.find(word);
        return found == numbers_.end() ? kUnknown : found->second;
      });
  double of_words = 0;
  // No phrase gives more than the gains of the words that it shares.
  std::vector<double> bounds(phrases_.size());
  for (const int term : std::set(terms.begin(), terms.end())) {
    if (term == kUnknown) continue;
    of_words += terms_[term].lift;
    for (const auto& [phrase, gain] : terms_[term].gains) bounds[phrase] += gain;
  }
  Lift lift;
  for (int phrase = 0; phrase < Size(phrases_); ++phrase) {
    if (bounds[phrase] <= lift.nats) continue;
    if (const double nats = Match(phrases_[phrase], terms); nats > lift.nats) lift = {nats, phrase};
  }
  lift.nats += of_words;
  return lift;
}

}  // namespace meant
