// The transducers, and the search through them.
#include <fst/compose.h>
#include <fst/shortest-distance.h>
#include <fst/vector-fst.h>
#include <gmock/gmock.h>

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <functional>
#include <map>

#include "confusion/examples.h"
#include "meant/base/error.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/paper/transducer.h"
#include "support/files.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;
using Words = std::vector<Word>;
using String = std::vector<Phone>;

CorrectionOptions NoBeam() { return {1, 1, 0, kInfiniteCost, std::numeric_limits<int>::max()}; }

/// Writes each phone as it was heard, at no cost.
StaticGraph Identity() {
  GraphBuilder builder;
  builder.SetFinal(0, 0);
  for (Phone phone = kSilence; phone < kNumPhones; ++phone) builder.AddArc(0, {phone, phone, 0, 0});
  return builder.Build();
}

/// Any sequence of the words, numbered from 1, with optional silence between them.
StaticGraph WordLoop(const std::vector<String>& words) {
  GraphBuilder builder;
  builder.SetFinal(0, 0);
  builder.AddArc(0, {kSilence, kNoWord, 0, 0});
  for (Word word = 1; word <= Size(words); ++word) {
    StateId state = builder.AddState();
    builder.AddArc(0, {kEpsilon, word, 1, state});
    for (const Phone phone : words[word - 1]) {
      const StateId next = builder.AddState();
      builder.AddArc(std::exchange(state, next), {phone, kNoWord, 0, next});
    }
    builder.AddArc(state, {kEpsilon, kNoWord, 0, 0});
  }
  return builder.Build();
}

StaticGraph Acceptor(const String& phones) {
  GraphBuilder builder;
  for (int i = 0; i < Size(phones); ++i) builder.AddArc(i, {phones[i], 0, 0, builder.AddState()});
  builder.SetFinal(Size(phones), 0);
  return builder.Build();
}

/// Of the best path through C for the pair.
double Probability(const StaticGraph& c, const String& intended, const String& heard) {
  const StaticGraph only = Acceptor(intended);
  return std::exp(-Corrector(c, only).Correct(LinearLattice(heard), NoBeam()).cost);
}

StaticGraph PlantedTransducer(int utterances, const SmoothingOptions& options = {}) {
  return BuildConfusionTransducer(
      Smooth(CountConfusions(PlantedSpeaker(utterances), Phones(), {}), {}, options));
}

class RandomMachines {
 public:
  explicit RandomMachines(int seed) : random_(seed) {}

  int Below(int limit) { return static_cast<int>(random_() % limit); }
  float Cost() { return static_cast<float>(Below(4000)) / 1000; }

  /// With `acyclic`, arcs that read nothing go forwards only.
  StaticGraph Transducer(int states, int arcs, int inputs, int outputs, bool acyclic) {
    GraphBuilder builder;
    for (int state = 1; state < states; ++state) builder.AddState();
    for (int state = 0; state < states; ++state) {
      if (Below(2) == 0) builder.SetFinal(state, Cost());
    }
    for (int i = 0; i < arcs; ++i) {
      const StateId from = Below(states);
      const Arc arc{Below(inputs), Below(outputs), Cost() + 0.5F, Below(states)};
      if (!acyclic || arc.input != kEpsilon || arc.next > from) builder.AddArc(from, arc);
    }
    return builder.Build();
  }

  /// Some of its nodes lead nowhere.
  Lattice Heard(int nodes, int phones) {
    Lattice lattice = LinearLattice(String(nodes - 1));
    lattice.arcs.clear();
    for (int from = 0; from + 1 < nodes; ++from) {
      for (int arcs = Below(4) + (from == 0 ? 1 : 0); arcs > 0; --arcs) {
        const int to = std::min(from + 1 + Below(3), nodes - 1);
        lattice.arcs.push_back({from, to, Below(phones), Below(3), Cost(), 5 * Cost() - 5});
      }
    }
    return lattice;
  }

  CorrectionOptions Weights() {
    CorrectionOptions options = NoBeam();
    options.acoustic_scale = Cost() / 4;
    options.confusion_scale = Cost() / 2 + 0.1F;
    options.word_penalty = Cost() / 2 - 0.4F;
    return options;
  }

 private:
  std::mt19937 random_;
};

fst::StdVectorFst Weighted(const StaticGraph& graph, float scale, float word_penalty) {
  fst::StdVectorFst machine;
  for (StateId state = 0; state < graph.num_states(); ++state) {
    machine.SetFinal(machine.AddState(), scale * graph.FinalCost(state));
    for (const Arc& arc : graph.Arcs(state)) {
      const float cost = scale * arc.cost + (arc.output == kNoWord ? 0 : word_penalty);
      machine.AddArc(state, {arc.input, arc.output, cost, arc.next});
    }
  }
  machine.SetStart(0);
  fst::ArcSort(&machine, fst::StdILabelCompare());
  return machine;
}

fst::StdVectorFst Weighted(const Lattice& lattice, float scale) {
  GraphBuilder builder;
  for (int node = 1; node < lattice.num_nodes(); ++node) builder.AddState();
  builder.SetFinal(lattice.num_nodes() - 1, 0);
  for (const LatticeArc& arc : lattice.arcs) {
    builder.AddArc(arc.from, {arc.phone, arc.phone, scale * arc.acoustic_cost, arc.to});
  }
  return Weighted(builder.Build(), 1, 0);
}

fst::StdVectorFst Cascade(const Lattice& heard, const StaticGraph& c, const StaticGraph& dg,
                          const CorrectionOptions& options) {
  fst::StdVectorFst intended;
  fst::StdVectorFst words;
  fst::Compose(Weighted(heard, options.acoustic_scale), Weighted(c, options.confusion_scale, 0),
               &intended);
  fst::Compose(intended, Weighted(dg, 1, options.word_penalty), &words);
  return words;
}

TEST(Corrector, WithNoBeamEqualsTheShortestPathOfTheComposition) {
  int found = 0;
  for (int seed = 0; seed < 400; ++seed) {
    RandomMachines random(seed);
    const StaticGraph c = random.Transducer(4, 22, 4, 5, false);
    const StaticGraph dg = random.Transducer(6, 18, 4, 4, false);
    const Lattice heard = random.Heard(1 + random.Below(9), 5);
    const CorrectionOptions options = random.Weights();
    const float expected = fst::ShortestDistance(Cascade(heard, c, dg, options)).Value();
    const Corrector corrector(c, dg);
    const Correction best = corrector.Correct(heard, options);
    ASSERT_EQ(best.found(), expected != kInfiniteCost) << "seed " << seed;
    if (!best.found()) continue;
    ++found;
    EXPECT_NEAR(best.cost, expected, 1e-3) << "seed " << seed;

    CorrectionOptions narrow = options;
    narrow.beam = 0.01F;
    narrow.max_active = 1;
    const Correction pruned = corrector.Correct(heard, narrow);
    EXPECT_TRUE(pruned.found()) << "seed " << seed;
    EXPECT_GE(pruned.cost, best.cost - 1e-3);
  }
  EXPECT_GT(found, 150);
}

TEST(Corrector, GivesTheAlternativesThatListingEveryPathGives) {
  int compared = 0;
  for (int seed = 0; seed < 600; ++seed) {
    RandomMachines random(seed);
    const StaticGraph c = random.Transducer(2, 9, 3, 3, true);
    const StaticGraph dg = random.Transducer(3, 8, 3, 4, true);
    const Lattice heard = random.Heard(2 + random.Below(3), 3);
    const CorrectionOptions options = random.Weights();
    const fst::StdVectorFst cascade = Cascade(heard, c, dg, options);
    if (cascade.NumStates() == 0) continue;

    std::map<Words, double> least;
    const std::function<void(int, const Words&, double)> walk = [&](int state, const Words& words,
                                                                    double cost) {
      if (cascade.Final(state) != fst::TropicalWeight::Zero()) {
        double& known = least.try_emplace(words, kInfiniteCost).first->second;
        known = std::min(known, cost + cascade.Final(state).Value());
      }
      for (fst::ArcIterator<fst::StdVectorFst> arcs(cascade, state); !arcs.Done(); arcs.Next()) {
        Words longer = words;
        if (arcs.Value().olabel != kNoWord) longer.push_back(arcs.Value().olabel);
        walk(arcs.Value().nextstate, longer, cost + arcs.Value().weight.Value());
      }
    };
    walk(cascade.Start(), {}, 0);
    std::vector<double> costs;
    costs.reserve(least.size());
    for (const auto& [words, cost] : least) costs.push_back(cost);
    std::sort(costs.begin(), costs.end());

    const std::vector<Correction> paths = Corrector(c, dg).Alternatives(heard, options, 10);
    ASSERT_EQ(Size(paths), std::min(10, Size(costs))) << "seed " << seed;
    for (int rank = 0; rank < Size(paths); ++rank, ++compared) {
      EXPECT_NEAR(paths[rank].cost, costs[rank], 1e-3) << "seed " << seed;
      EXPECT_NEAR(paths[rank].cost, least.at(paths[rank].words), 1e-3) << "seed " << seed;
      least.erase(paths[rank].words);
    }
  }
  EXPECT_GT(compared, 500);
}

TEST(Corrector, EqualsTheOpenFstPrograms) {
  const auto succeeds = [](const std::string& command) {
    return std::system(command.c_str()) == 0;
  };
  if (!succeeds("command -v fstcompose >/dev/null")) GTEST_SKIP() << "libfst-tools is absent";
  const StaticGraph c = PlantedTransducer(30);
  const StaticGraph dg = WordLoop({{kK, kAa}, {kD, kUw}, {kS, kIy, kN}, {kT, kAa, kS}});
  const Lattice heard = LinearLattice({kT, kSilence, kAa, kD, kIy, kN, kUw, kSilence, kIy, kN, kK});
  const TemporaryFolder folder;
  Weighted(heard, 1).Write(folder.Path("heard"));
  Weighted(c, 1, 0).Write(folder.Path("c"));
  Weighted(dg, 1, 0).Write(folder.Path("dg"));
  ASSERT_TRUE(succeeds("cd '" + folder.Path() +
                       "' && fstcompose heard c | fstcompose - dg | fstshortestpath | fsttopsort"
                       " | fstshortestdistance --reverse >cost"));
  int state = -1;
  double expected = 0;
  std::ifstream(folder.Path("cost")) >> state >> expected;
  ASSERT_EQ(state, 0);
  EXPECT_NEAR(Corrector(c, dg).Correct(heard).cost, expected, 1e-3);
}

TEST(Corrector, ComparesNodesThatHaveCoveredDifferentAudioFairly) {
  // The best path pays for all its audio early, and the other one late.
  const Lattice heard{
      {0, 10, 10, 20},
      {{0, 1, kK, 0, 0, 1000}, {0, 2, kT, 0, 0, 1}, {1, 3, kAa, 0, 0, 1}, {2, 3, kAa, 0, 0, 1002}}};
  const StaticGraph dg = WordLoop({{kK, kAa}, {kT, kAa}});
  const Correction best = Corrector(Identity(), dg).Correct(heard, {1, 1, 0, 3});
  EXPECT_THAT(best.words, ElementsAre(1));
  EXPECT_EQ(best.acoustic_cost, 1001);
  EXPECT_EQ(best.grammar_cost, 1);
}

TEST(Corrector, RefusesWhatHasNoAnswer) {
  const StaticGraph dg = WordLoop({{kK}});
  const Corrector identity(Identity(), dg);
  EXPECT_FALSE(identity.Correct(Lattice()).found());
  EXPECT_FALSE(identity.Correct(LinearLattice({kT})).found());
  EXPECT_TRUE(identity.Correct(LinearLattice({})).found());
  EXPECT_THROW(identity.Correct(LinearLattice({}), {1, 1, 0, 0}), InputError);

  GraphBuilder endless;
  endless.SetFinal(0, 0);
  endless.AddArc(0, {kEpsilon, kK, 1, 0});
  EXPECT_THROW(Corrector(endless.Build(), dg).Correct(LinearLattice({}), {1, 1, -5}), InputError);
  endless.AddArc(0, {kEpsilon, kEpsilon, -1, 0});
  EXPECT_THROW(Corrector(endless.Build(), dg), InputError);
}

TEST(ConfusionTransducer, HoldsThePlantedConfusions) {
  const StaticGraph c = PlantedTransducer(1500, {/*base_smoothing=*/false});
  // Every path pays for the places where nothing was inserted, so compare with a flawless phone.
  const auto rate = [&](Phone intended, const String& heard) {
    return Probability(c, {intended}, heard) / Probability(c, {kT}, {kT});
  };
  EXPECT_NEAR(rate(kK, {kT}), kFronting, 0.05);
  EXPECT_NEAR(rate(kS, {}), kDropping, 0.05);
  // Before IY the alignment is ambiguous, and gives a third of the event to the vowel.
  EXPECT_GT(rate(kD, {kD, kIy, kN}), kEpenthesis * 0.6);
  EXPECT_LT(rate(kD, {kD, kIy, kN}), kEpenthesis + 0.05);
  EXPECT_NEAR(rate(kD, {kD, kIy, kN}) + rate(kD, {kD}), 1, 0.05);
  EXPECT_LT(rate(kT, {kT, kIy, kN}), 0.02);
  EXPECT_GT(rate(kT, {kT, kIy}), 10 * rate(kT, {kT, kUw}));
}

TEST(ConfusionTransducer, GivesEachEventItsShareOfItsAnchor) {
  using Kind = MultiPhoneEvent::Kind;
  ConfusionModel model = Smooth(ConfusionCounts(Phones()), {}, {/*base_smoothing=*/false});
  model.event_shares = {{{{kK, kK}, Kind::kDeletedAfter, {kS}}, 0.1},
                        {{{kK, kK}, Kind::kDeletedAfter, {kS, kT, kS}}, 0.2},
                        {{{kK, kK}, Kind::kDeletedBefore, {kN}}, 0.05},
                        {{{kK, kK}, Kind::kInsertedAfter, {kAa, kN}}, 0.15},
                        {{{kK, kK}, Kind::kInsertedBefore, {kIy}}, 0.25}};
  const StaticGraph c = BuildConfusionTransducer(model);
  for (const auto& [event, share] : model.event_shares) {
    EXPECT_NEAR(Probability(c, event.Phones().intended, event.Phones().heard), share, 1e-6);
  }
  EXPECT_NEAR(Probability(c, {kK}, {kK}), 0.25, 1e-6);
  EXPECT_EQ(Probability(c, {kK, kS, kT}, {kK}), 0);
}

TEST(ConfusionTransducer, OfEitherKindBoundsDeletionsAllowsPausesAndUndoesHabits) {
  const StaticGraph dg = WordLoop({{kK, kAa, kN}, {kN, kAa, kN}, {kS, kUw, kT}, {kD, kUw}});
  for (const StaticGraph& c : {PlantedTransducer(40), BuildConfusionTransducer(TrainMetamodels(
                                                          PlantedSpeaker(40), Phones(), {}))}) {
    EXPECT_GT(Probability(c, {kS, kS}, {}), 0);
    EXPECT_EQ(Probability(c, {kS, kS, kS}, {}), 0);
    const double plain = Probability(c, {kT, kAa}, {kT, kAa});
    EXPECT_NEAR(Probability(c, {kT, kSilence, kAa}, {kT, kSilence, kAa}), plain, 1e-6);
    EXPECT_NEAR(Probability(c, {kT, kAa}, {kT, kSilence, kAa}), plain * std::exp(-1), 1e-6);
    const Lattice heard = LinearLattice({kT, kAa, kSilence, kN, kUw, kT, kD, kIy, kN, kUw});
    EXPECT_THAT(Corrector(c, dg).Correct(heard).words, ElementsAre(1, 3, 4));
  }
}

TEST(MetamodelTransducer, SumsToTheModelsLikelihood) {
  const Metamodels models = TrainMetamodels(PlantedSpeaker(10), Phones(), {});
  const StaticGraph c = BuildConfusionTransducer(models);
  for (const PhonePair& pair : {PhonePair{{kD, kS}, {kD, kIy, kN, kS}}, PhonePair{{kS}, {}},
                                PhonePair{{kK, kAa}, {kN, kT, kT, kAa, kUw}}}) {
    const std::function<double(StateId, int, int)> sum = [&](StateId state, int i, int j) {
      const bool done = i == Size(pair.intended) && j == Size(pair.heard);
      double total = done ? std::exp(-c.FinalCost(state)) : 0;
      for (const Arc& arc : c.Arcs(state)) {
        const int written = arc.output == kEpsilon ? 0 : 1;
        const int read = arc.input == kEpsilon ? 0 : 1;
        if (written == 1 && (i == Size(pair.intended) || pair.intended[i] != arc.output)) continue;
        if (read == 1 && (j == Size(pair.heard) || pair.heard[j] != arc.input)) continue;
        total += std::exp(-arc.cost) * sum(arc.next, i + written, j + read);
      }
      return total;
    };
    EXPECT_NEAR(std::log(sum(0, 0, 0)), LogLikelihood(models, pair), 1e-4);
  }
}

}  // namespace
}  // namespace meant::testing
