#include <gtest/gtest.h>

#include <cmath>
#include <numeric>

#include "meant/confusion/edit/context_transducer.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

using Neighbour = Site::Neighbour;
constexpr Neighbour kEdge = Neighbour::kNone, kVowel = Neighbour::kVowel;
constexpr Phone kAa = 2, kAh = 3, kK = 4, kG = 5, kT = 6, kD = 7, kS = 8, kP = 9;
constexpr int kNumPhones = 10;

/// Trained on a simulated speaker who says T for K, drops S at the end of a word, and adds AH
/// after P, each 4 times in 5. G is never said.
EditModel PlantedModel(const EditModelOptions& options = {}, double occurrences = 100) {
  DoubleMatrix si(kNumPhones, kNumPhones, 0.01);
  for (Phone phone = 0; phone < kNumPhones; ++phone) si(phone, phone) = 0.92;
  EditModel model(PhoneSet({"AA", "AH", "K", "G", "T", "D", "S", "P"}), si, options);
  SiteCounts counts;
  for (const Phone phone : {kAa, kAh, kK, kT, kD, kS, kP}) {
    for (const Site& site : {Site{phone, kEdge, kVowel}, Site{phone, kVowel, kEdge}}) {
      std::vector<double>& heard = counts.heard[site];
      std::vector<double>& inserted = counts.inserted[model.GapAfter(site)];
      heard = inserted = std::vector<double>(kNumPhones);
      heard[phone] = inserted[kNoPhone] = 0.2 * occurrences;
      const bool drops = phone == kS && site.after == kEdge;
      heard[phone == kK ? kT : drops ? kNoPhone : phone] += 0.8 * occurrences;
      inserted[phone == kP ? kAh : kNoPhone] += 0.8 * occurrences;
    }
  }
  model.Train(counts);
  return model;
}

TEST(LogLinearModel, FindsTheWeightAtWhichTheCountsBalanceThePrior) {
  constexpr double kVariance = 0.5;
  LogLinearModel model({kVariance});
  const LogLinearModel::Choice choice{{3, {LogLinearModel::kAbsent}, 2}, {1, {7}, 8}};
  model.Train({choice});
  const double p = model.Probabilities(choice)[1];
  const double weight = std::log(3 * p / (1 - p));
  EXPECT_NEAR(8 - 10 * p, weight / kVariance, 0.02);
}

TEST(EditModel, RecoversPlantedHabitsAndInventsNone) {
  const EditModel model = PlantedModel();
  EXPECT_NEAR(model.Heard({kK, kEdge, kVowel})[kT], 0.8, 0.05);
  EXPECT_NEAR(model.Heard({kS, kVowel, kEdge})[kNoPhone], 0.8, 0.07);
  EXPECT_LT(model.Heard({kS, kEdge, kVowel})[kNoPhone], 0.07);
  EXPECT_NEAR(model.Inserted(model.GapAfter({kP, kEdge, kVowel}))[kAh], 0.8, 0.07);
  const std::vector<double> heard = model.Heard({kT, kEdge, kVowel});
  const std::vector<double> inserted = model.Inserted(model.GapAfter({kT, kEdge, kVowel}));
  EXPECT_GT(heard[kT], 0.95);
  EXPECT_GT(inserted[kNoPhone], 0.95);
  EXPECT_NEAR(std::accumulate(heard.begin(), heard.end(), 0.0), 1, 1e-9);
  EXPECT_NEAR(std::accumulate(inserted.begin(), inserted.end(), 0.0), 1, 1e-9);
}

TEST(EditModel, PassesAHabitOnToAPhoneOfTheSameClass) {
  const auto fronting = [](const EditModel& model) {
    const std::vector<double> heard = model.Heard({kG, kEdge, kVowel});
    return heard[kD] / heard[kS];
  };
  EXPECT_GT(fronting(PlantedModel()), 2);
  EXPECT_NEAR(fronting(PlantedModel({false, false})), 1, 1e-6);
}

TEST(EditModel, WithoutContextAveragesOverSites) {
  const EditModel model = PlantedModel({false, true});
  EXPECT_NEAR(model.Heard({kS, kEdge, kVowel})[kNoPhone], 0.4, 0.05);
}

TEST(EditModel, MakesLittleOfOneSighting) {
  EXPECT_LT(PlantedModel({}, 0.5).Heard({kK, kEdge, kVowel})[kT], 0.3);
}

/// The least cost of each heard string.
using Ways = std::map<std::vector<Phone>, double>;

void Keep(const std::vector<Phone>& heard, double cost, Ways& ways) {
  double& least = ways.emplace(heard, cost).first->second;
  least = std::min(least, cost);
}

std::vector<Phone> Then(std::vector<Phone> phones, Phone next) {
  if (next != kNoPhone) phones.push_back(next);
  return phones;
}

/// Straight from the model. No insertion or second deletion follows a deletion.
Ways WaysByModel(const EditModel& model, const std::vector<Phone>& word, double least) {
  const auto neighbour = [&](int i) {
    return i < 0 || i == Size(word) ? kEdge : model.AsNeighbour(word[i]);
  };
  Ways kept{{{}, 0}}, deleted;
  for (int i = 0; i < Size(word); ++i) {
    const Site site{word[i], neighbour(i - 1), neighbour(i + 1)};
    const std::vector<double> heard = model.Heard(site),
                              inserted = model.Inserted(model.GapAfter(site));
    Ways now_kept, now_deleted;
    for (Phone as = 0; as < kNumPhones; ++as) {
      for (Phone extra = 0; extra < kNumPhones; ++extra) {
        if ((as != word[i] && heard[as] < least) || inserted[extra] < least) continue;
        for (const Ways* ways : {&kept, &deleted}) {
          if (as == kNoPhone && (ways == &deleted || extra != kNoPhone)) continue;
          for (const auto& [phones, cost] : *ways) {
            Keep(Then(Then(phones, as), extra), cost - std::log(heard[as] * inserted[extra]),
                 as == kNoPhone ? now_deleted : now_kept);
          }
        }
      }
    }
    kept = now_kept;
    deleted = now_deleted;
  }
  for (const auto& [phones, cost] : deleted) {
    if (!phones.empty()) Keep(phones, cost, kept);
  }
  return kept;
}

/// The paths that write the word from its phone `index` on, and no more.
void WalkTransducer(const StaticGraph& c, StateId state, const std::vector<Phone>& word, int index,
                    const std::vector<Phone>& heard, double cost, Ways& ways) {
  if (index == Size(word) && c.FinalCost(state) < kInfiniteCost) {
    Keep(heard, cost + c.FinalCost(state), ways);
  }
  for (const Arc& arc : c.Arcs(state)) {
    const bool writes =
        index < Size(word) &&
        arc.output == MarkPosition(word[index], PositionInWord(index, Size(word)), kNumPhones);
    if (!writes && arc.output != kEpsilon) continue;
    WalkTransducer(c, arc.next, word, index + (writes ? 1 : 0), Then(heard, arc.input),
                   cost + arc.cost, ways);
  }
}

TEST(ContextTransducer, HasTheModelsCostForEveryWayToSayAWord) {
  const EditModel model = PlantedModel({}, 10);
  for (const double least : {0.05, 0.004}) {
    const StaticGraph c = BuildContextTransducer(model, least);
    for (const auto& word : std::vector<std::vector<Phone>>{
             {kS}, {kP}, {kAa, kS}, {kS, kS}, {kK, kAa, kS}, {kS, kP, kAh}, {kG, kAa, kP}}) {
      Ways found;
      WalkTransducer(c, c.Start(), word, 0, {}, 0, found);
      const Ways expected = WaysByModel(model, word, least);
      ASSERT_EQ(found.size(), expected.size());
      for (const auto& [heard, cost] : expected) EXPECT_NEAR(found.at(heard), cost, 1e-4);
    }
  }
}

TEST(ContextTransducer, HasNoEpsilonCycleEvenWithEveryDeletion) {
  const StaticGraph c = BuildContextTransducer(PlantedModel(), 1e-12);
  // A walk along ε-arcs can outlast the states only by going round.
  std::vector<bool> reached(c.num_states(), true);
  for (int step = 0; step < c.num_states(); ++step) {
    std::vector<bool> next(c.num_states());
    for (StateId state = 0; state < c.num_states(); ++state) {
      if (!reached[state]) continue;
      for (const Arc& arc : c.Arcs(state)) next[arc.next] = next[arc.next] || arc.input == kEpsilon;
    }
    reached = next;
    if (step == 0) {
      ASSERT_NE(reached, std::vector<bool>(c.num_states())) << "nothing is deleted";
    }
  }
  EXPECT_EQ(reached, std::vector<bool>(c.num_states()));
}

}  // namespace
}  // namespace meant
