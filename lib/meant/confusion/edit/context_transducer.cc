#include "meant/confusion/edit/context_transducer.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "meant/graph/word_position.h"

namespace meant {
namespace {

using Neighbour = Site::Neighbour;
constexpr std::array kNeighbours{Neighbour::kNone, Neighbour::kVowel, Neighbour::kConsonant};

/// What C remembers between two intended phones. The phone after a site is not known when the site
/// is written, so C guesses its kind, and the wrong guess finds no arc to go on by.
struct Memory {
  Neighbour before;
  Neighbour promised;
  bool after_deletion;
};

class Builder {
 public:
  Builder(const EditModel& model, double least_probability)
      : model_(model), least_(least_probability) {
    graph_.SetFinal(0, 0);
    graph_.AddArc(0, {kSilence, kSilence, 0, 0});
  }

  void Add(const Site& site) {
    const std::vector<double> heard_as = model_.Heard(site);
    const std::vector<double> inserted = model_.Inserted(model_.GapAfter(site));
    const Neighbour kind = model_.AsNeighbour(site.intended);
    const bool first = site.before == Neighbour::kNone;
    const bool last = site.after == Neighbour::kNone;
    const auto position = static_cast<WordPosition>((first ? 1 : 0) + (last ? 2 : 0));
    const Label output = MarkPosition(site.intended, position, model_.num_phones());
    const StateId next = State({kind, site.after, false});
    const auto [inserting, insertion_cost] = AddInsertions(inserted, next);

    for (const bool after_deletion : {false, true}) {
      if (first && after_deletion) continue;
      const StateId from = first ? 0 : State({site.before, kind, after_deletion});
      for (Phone heard = kNoPhone; heard < model_.num_phones(); ++heard) {
        const double probability = heard_as[heard];
        if (heard != site.intended && probability < least_) continue;
        const float cost = Cost(probability * inserted[kNoPhone]);
        if (heard != kNoPhone) {
          graph_.AddArc(from, {heard, output, cost, next});
          if (inserting != next)
            graph_.AddArc(from, {heard, output, Cost(probability) + insertion_cost, inserting});
        } else if (!after_deletion && !(first && last)) {
          graph_.AddArc(from, {kEpsilon, output, cost, State({kind, site.after, true})});
        }
      }
    }
  }

  StaticGraph Build() const { return graph_.Build(); }

 private:
  static float Cost(double probability) { return static_cast<float>(-std::log(probability)); }

  StateId State(const Memory& gap) {
    if (gap.promised == Neighbour::kNone) return 0;
    const auto [entry, is_new] =
        states_.try_emplace({gap.before, gap.promised, gap.after_deletion});
    if (is_new) entry->second = graph_.AddState();
    return entry->second;
  }

  /// A state from which the likely insertions lead to `next`, or `next` if there are none; and
  /// the cost of the likeliest, which is paid on the way in so that the search can prune early.
  std::pair<StateId, float> AddInsertions(const std::vector<double>& inserted, StateId next) {
    const double likeliest = *std::max_element(inserted.begin() + kSilence, inserted.end());
    if (likeliest < least_) return {next, 0};
    const StateId state = graph_.AddState();
    for (Phone heard = kSilence; heard < Size(inserted); ++heard) {
      if (inserted[heard] < least_) continue;
      graph_.AddArc(state, {heard, kEpsilon, Cost(inserted[heard] / likeliest), next});
    }
    return {state, Cost(likeliest)};
  }

  const EditModel& model_;
  double least_;
  GraphBuilder graph_;
  std::map<std::tuple<Neighbour, Neighbour, bool>, StateId> states_;
};

}  // namespace

StaticGraph BuildContextTransducer(const EditModel& model, double least_probability) {
  Builder builder(model, least_probability);
  for (Phone intended = kFirstSpeechPhone; intended < model.num_phones(); ++intended) {
    for (const Neighbour before : kNeighbours) {
      for (const Neighbour after : kNeighbours) builder.Add({intended, before, after});
    }
  }
  return builder.Build();
}

}  // namespace meant
