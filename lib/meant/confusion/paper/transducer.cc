#include "meant/confusion/paper/transducer.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <tuple>
#include <vector>

#include "meant/base/error.h"

namespace meant {
namespace {

/// What both kinds of C share. From the start a chain of states counts deletions, and each of them
/// may skip to the chain's end, the hub. Whatever leaves the hub reads a phone before it is back at
/// the start, which bounds a run of deletions.
class Skeleton {
 public:
  static constexpr StateId kStart = 0;

  Skeleton(const TransducerOptions& options, double final_probability)
      : hub_(options.max_deletions), pause_cost_(options.pause_cost) {
    constexpr int kMostDeletions = 100;
    if (hub_ < 0 || hub_ > kMostDeletions) {
      throw InputError("the longest run of deletions must lie between 0 and 100");
    }
    if (!(pause_cost_ >= 0)) throw InputError("the cost of a pause must not be negative");
    for (StateId state = kStart; state < hub_; ++state) {
      AddState();
      Add(state, {kNoPhone, kNoPhone}, 1, hub_);
    }
    builder_.SetFinal(hub_, Cost(final_probability));
    Add(hub_, {kSilence, kSilence}, 1, kStart);
    AddPause(hub_, kStart);
  }

  StateId hub() const { return hub_; }
  StateId AfterDeletions(int count) const { return std::min(count, hub_); }
  StateId AddState() { return builder_.AddState(); }

  /// Leaves out what is impossible.
  void Add(StateId from, Confusion labels, double probability, StateId to) {
    if (probability <= 0) return;
    builder_.AddArc(from, {labels.heard, labels.intended, Cost(probability), to});
  }
  void AddDeletion(Phone intended, double probability) {
    for (StateId state = kStart; state < hub_; ++state) {
      Add(state, {intended, kNoPhone}, probability, state + 1);
    }
  }
  void AddPause(StateId from, StateId to) {
    if (pause_cost_ != kInfiniteCost) builder_.AddArc(from, {kSilence, kNoPhone, pause_cost_, to});
  }
  StaticGraph Build() const { return builder_.Build(); }

 private:
  static float Cost(double probability) { return static_cast<float>(0 - std::log(probability)); }

  GraphBuilder builder_;
  StateId hub_;
  float pause_cost_;
};

/// The multi-phone events as a prefix tree from the hub. An event's two strings are paired from the
/// left, so it starts by reading and writing a phone, and a search enters only those that fit.
class EventTree {
 public:
  void Add(const PhonePair& phones, double probability) {
    const auto at = [](const std::vector<Phone>& string, int index) {
      return index < Size(string) ? string[index] : kNoPhone;
    };
    int node = 0;
    for (int i = 0; i < std::max(Size(phones.intended), Size(phones.heard)); ++i) {
      const Confusion labels{at(phones.intended, i), at(phones.heard, i)};
      const auto [child, is_new] =
          children_.try_emplace({node, labels.intended, labels.heard}, Size(nodes_));
      if (is_new) {
        nodes_.push_back({node, labels, labels.heard == kNoPhone ? nodes_[node].deleted + 1 : 0});
      }
      nodes_[node].best_longer = std::max(nodes_[node].best_longer, probability);
      node = child->second;
    }
    nodes_[node].ending += probability;
  }

  /// Costs are paid as early as they can be, so that a beam sees them.
  void AddTo(Skeleton& c) const {
    std::vector<StateId> states(nodes_.size(), c.hub());
    for (int index = 1; index < Size(nodes_); ++index) {
      const Node& node = nodes_[index];
      const StateId from = states[node.parent];
      const double paid = node.parent == 0 ? 1 : nodes_[node.parent].best_longer;
      c.Add(from, node.labels, node.ending / paid, c.AfterDeletions(node.deleted));
      if (node.best_longer == 0) continue;
      states[index] = c.AddState();
      c.Add(from, node.labels, node.best_longer / paid, states[index]);
    }
  }

 private:
  struct Node {
    int parent = 0;
    Confusion labels{};
    int deleted = 0;
    /// The probability of the events that end here, and of the likeliest one that goes on.
    double ending = 0;
    double best_longer = 0;
  };

  std::vector<Node> nodes_{1};
  std::map<std::tuple<int, Phone, Phone>, int> children_;
};

/// The intended phone is written on the first arc, so that the lexicon can refuse it at once.
void AddMetamodel(const Metamodels& models, Phone intended, Skeleton& c) {
  const auto chance = [&](const DoubleMatrix& choice, bool yes) {
    return choice(intended, yes ? Metamodels::kYes : Metamodels::kNo);
  };
  const StateId inserted_before = c.AddState();
  const StateId will_insert_after = c.AddState();
  const double skip_before = chance(models.before.enter, false);
  const double leave_before = chance(models.before.repeat, false);
  const double skip_after = chance(models.after.enter, false);
  const double enter_after = chance(models.after.enter, true);

  for (Phone heard = 0; heard < models.centre.cols(); ++heard) {
    const Confusion first{intended, heard};
    const Confusion later{kNoPhone, heard};
    const double centre = models.centre(intended, heard);
    if (heard == kNoPhone) {
      c.AddDeletion(intended, skip_before * centre * skip_after);
    } else {
      c.Add(c.hub(), first, skip_before * centre * skip_after, Skeleton::kStart);
    }
    c.Add(c.hub(), first, skip_before * centre * enter_after, will_insert_after);
    c.Add(inserted_before, later, leave_before * centre * skip_after, Skeleton::kStart);
    c.Add(inserted_before, later, leave_before * centre * enter_after, will_insert_after);

    const double before = models.before.heard(intended, heard);
    c.Add(c.hub(), first, chance(models.before.enter, true) * before, inserted_before);
    c.Add(inserted_before, later, chance(models.before.repeat, true) * before, inserted_before);
    const double after = models.after.heard(intended, heard);
    c.Add(will_insert_after, later, after * chance(models.after.repeat, true), will_insert_after);
    c.Add(will_insert_after, later, after * chance(models.after.repeat, false), Skeleton::kStart);
  }
  c.AddPause(inserted_before, inserted_before);
  c.AddPause(will_insert_after, will_insert_after);
}

}  // namespace

StaticGraph BuildConfusionTransducer(const ConfusionModel& model,
                                     const TransducerOptions& options) {
  model.phones.RequireShape(model.matrix);
  // Each intended phone, and the end, closes a place where more could have been inserted.
  const double no_insertion = model.matrix(kNoPhone, kNoPhone);
  Skeleton c(options, no_insertion);

  DoubleMatrix own = model.matrix;
  EventTree events;
  for (const auto& [event, share] : model.event_shares) {
    const double probability = share * model.matrix(event.anchor.intended, event.anchor.heard);
    own(event.anchor.intended, event.anchor.heard) -= probability;
    events.Add(event.Phones(), probability * no_insertion);
  }

  for (Phone heard = kFirstSpeechPhone; heard < own.cols(); ++heard) {
    c.Add(c.hub(), {kNoPhone, heard}, own(kNoPhone, heard), Skeleton::kStart);
    for (Phone intended = kFirstSpeechPhone; intended < own.rows(); ++intended) {
      c.Add(c.hub(), {intended, heard}, own(intended, heard) * no_insertion, Skeleton::kStart);
    }
  }
  for (Phone intended = kFirstSpeechPhone; intended < own.rows(); ++intended) {
    c.AddDeletion(intended, own(intended, kNoPhone) * no_insertion);
  }
  events.AddTo(c);
  return c.Build();
}

StaticGraph BuildConfusionTransducer(const Metamodels& models, const TransducerOptions& options) {
  Skeleton c(options, 1);
  for (Phone intended = kFirstSpeechPhone; intended < models.centre.rows(); ++intended) {
    AddMetamodel(models, intended, c);
  }
  return c.Build();
}

}  // namespace meant
