#include "meant/search/decoder.h"

#include <gtest/gtest.h>

#include <numeric>

#include "meant/graph/small_graphs.h"
#include "meant/search/aligner.h"
#include "meant/search/forward_backward.h"
#include "meant/search/lattice_io.h"
#include "meant/search/n_best.h"
#include "meant/search/phone_lattice.h"
#include "meant/search/posteriors.h"
#include "meant/search/two_pass.h"
#include "reference_decoder.h"
#include "support/acoustics.h"

namespace meant::testing {
namespace {

constexpr int kNumPhones = 5;
constexpr int kNoLimit = 1 << 30;
constexpr double kRounding = 5e-3;

/// ε-arcs lead forward in a random order of the states, so they form no cycle. Some costs are
/// negative, as back-off weights may be.
StaticGraph RandomGraph(Random& random) {
  std::vector<int> ranks(2 + random.Below(5));
  std::iota(ranks.begin(), ranks.end(), 0);
  random.Shuffle(ranks);
  GraphBuilder graph;
  for (int state = 1; state < Size(ranks); ++state) graph.AddState();
  for (StateId state = 0; state < Size(ranks); ++state) {
    if (random.Below(2) == 0) graph.SetFinal(state, random.Uniform(0, 2));
    for (int arcs = 1 + random.Below(4); arcs > 0; --arcs) {
      const StateId next = random.Below(Size(ranks));
      const bool empty = ranks[state] < ranks[next] && random.Below(2) == 0;
      graph.AddArc(state, {empty ? kEpsilon : kSilence + random.Below(kNumPhones - 1),
                           random.Below(4), random.Uniform(-0.5F, 2), next});
    }
  }
  return graph.Build();
}

/// Odd seeds have triphones.
struct Problem {
  Problem(int seed, int most_frames)
      : random(seed),
        hmms(RandomHmms(kNumPhones, seed % 2 * (1 + random.Below(20)), random)),
        graph(RandomGraph(random)),
        weights{random.Uniform(0.1F, 1), random.Uniform(-1, 2)},
        scorer(Frames(random.Below(most_frames + 1))) {}

  TableScorer Frames(int count) {
    return TableScorer(RandomMatrix(count, hmms.num_pdfs(), random, -2, 6));
  }
  SearchResult Decode(float beam, int max_active, float lattice_beam) {
    return Decoder(hmms, graph).Decode(scorer, {weights, beam, max_active, lattice_beam});
  }
  double Exact() const { return ReferenceDecoder(hmms, graph, weights).BestCost(scorer.costs()); }

  Random random;
  HmmSet hmms;
  StaticGraph graph;
  Weights weights;
  TableScorer scorer;
};

template <typename AnyPath>
double CostOf(const AnyPath& path, const Weights& weights) {
  return path.graph_cost + weights.acoustic_scale * path.acoustic_cost +
         double{weights.word_penalty} * Size(path.words);
}

/// The graph has a path with these labels and this cost, and the frames cost what the path says.
void ExpectTrue(const Path& path, const Problem& problem) {
  std::vector<Phone> phones;
  int frame = 0;
  for (const auto& [phone, start, end] : path.phones) {
    phones.push_back(phone);
    ASSERT_EQ(start, std::exchange(frame, end));
  }
  EXPECT_EQ(frame, problem.scorer.num_frames());
  const auto candidates = AllPaths(
      problem.graph, [&](int i, Phone phone) { return i < Size(phones) && phones[i] == phone; });
  EXPECT_TRUE(std::any_of(candidates.begin(), candidates.end(), [&](const GraphPath& other) {
    return other.phones == phones && other.words == path.words &&
           std::abs(other.cost - path.graph_cost) < kRounding;
  }));

  const std::vector<int> pdfs = StatesOf(problem.hmms, phones);
  double acoustic_cost = 0;
  for (std::size_t i = 0; i < phones.size(); ++i) {
    double best = HUGE_VAL;
    ForEachTiming(problem.hmms, {&pdfs[i * kHmmStates], kHmmStates}, problem.scorer.costs(),
                  path.phones[i].start, path.phones[i].end,
                  [&](auto&, double cost) { best = std::min(best, cost); });
    acoustic_cost += best;
  }
  EXPECT_NEAR(path.acoustic_cost, acoustic_cost, kRounding);
}

/// The indices of a path's arcs.
using Route = std::vector<int>;

std::vector<Route> AllRoutes(const Lattice& lattice) {
  std::vector<std::vector<Route>> routes(lattice.num_nodes());
  routes[0].emplace_back();
  for (int i = 0; i < Size(lattice.arcs); ++i) {
    for (const Route& route : routes[lattice.arcs[i].from]) {
      routes[lattice.arcs[i].to].emplace_back(route).push_back(i);
    }
  }
  return routes.back();
}

Path PathOf(const Lattice& lattice, const Route& route) {
  Path path;
  for (const int index : route) {
    const auto [from, to, phone, word, graph_cost, acoustic_cost] = lattice.arcs[index];
    if (phone != kNoPhone) path.phones.push_back({phone, lattice.frames[from], lattice.frames[to]});
    if (word != kNoWord) path.words.push_back(word);
    path.graph_cost += graph_cost;
    path.acoustic_cost += acoustic_cost;
  }
  return path;
}

TEST(Decoder, WithNoBeamEqualsTheReferenceDecoder) {
  int complete = 0;
  for (int seed = 0; seed < 300; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed, 36);
    const double exact = problem.Exact();
    const SearchResult result = problem.Decode(kInfiniteCost, kNoLimit, 0);
    ASSERT_EQ(result.complete, exact < HUGE_VAL);
    if (!result.complete) continue;
    ++complete;
    const Path path = BestPath(result.lattice, problem.weights);
    EXPECT_NEAR(CostOf(path, problem.weights), exact, kRounding);
    if (problem.scorer.num_frames() < 24) ExpectTrue(path, problem);
  }
  EXPECT_GT(complete, 150);
}

TEST(Decoder, InStepsEqualsAReferenceWhosePhonesBeginOnlyAtThem) {
  int complete = 0;
  for (int seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed, 40);
    const int step = 2 + seed % 3;
    const double exact = ReferenceDecoder(problem.hmms, problem.graph, problem.weights)
                             .BestCost(problem.scorer.costs(), step);
    const SearchResult result =
        Decoder(problem.hmms, problem.graph)
            .Decode(problem.scorer, {problem.weights, kInfiniteCost, kNoLimit, 0, step});
    ASSERT_EQ(result.complete, exact < HUGE_VAL);
    if (!result.complete) continue;
    ++complete;
    EXPECT_NEAR(CostOf(BestPath(result.lattice, problem.weights), problem.weights), exact,
                kRounding);
  }
  EXPECT_GT(complete, 60);
}

TEST(TwoPassDecoders, FindATruePathAndNearlyAlwaysTheBestOne) {
  int searched = 0, best = 0;
  for (int seed = 1; seed < 200; seed += 2) {
    SCOPED_TRACE(seed);
    Problem problem(seed, 23);
    const SearchResult result =
        TwoPassDecoders(problem.hmms, problem.graph, /*num_arcs=*/kNoLimit)
            .Decode(problem.scorer, {problem.weights, 1e4, 1 << 20}, kFullContext);
    if (problem.Exact() < HUGE_VAL) ++searched;
    if (!result.complete) continue;
    const Path path = BestPath(result.lattice, problem.weights);
    ExpectTrue(path, problem);
    best += CostOf(path, problem.weights) < problem.Exact() + kRounding ? 1 : 0;
  }
  EXPECT_GT(searched, 40);
  EXPECT_GT(best, 0.9 * searched);
}

TEST(MergeByFrame, KeepsTheCheapestArcOfEachPhoneBetweenTwoFrames) {
  const Lattice merged = MergeByFrame({{0, 3, 3, 6, 6},
                                       {{0, 1, 2, 0, 1, 10},
                                        {0, 2, 2, 0, 1, 7},
                                        {1, 3, 3, 0, 1, 1},
                                        {2, 3, 4, 0, 1, 5},
                                        {3, 4, 0, 0, 1, 0}}});
  EXPECT_EQ(merged.frames, (std::vector{0, 3, 6}));
  EXPECT_EQ(Size(merged.arcs), 3);
  const Path path = BestPath(merged, {});
  EXPECT_EQ(path.SpeechPhones(), (std::vector{2, 3}));
  EXPECT_EQ(path.acoustic_cost, 8);
  EXPECT_EQ(path.graph_cost, 0);
}

TEST(Decoder, UnderABeamIsExactIfItIsWideAndNeverBetterThanExact) {
  int worse = 0;
  for (int seed = 0; seed < 100; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed, 36);
    const double exact = problem.Exact();
    if (exact == HUGE_VAL) continue;
    const auto cost = [&](const SearchResult& result) {
      return result.complete ? CostOf(BestPath(result.lattice, problem.weights), problem.weights)
                             : HUGE_VAL;
    };
    EXPECT_NEAR(cost(problem.Decode(200, kNoLimit, 0)), exact, kRounding);
    for (const double narrow :
         {cost(problem.Decode(3, kNoLimit, 0)), cost(problem.Decode(9, 3, 2))}) {
      EXPECT_GT(narrow, exact - kRounding);
      worse += narrow > exact + kRounding ? 1 : 0;
    }
  }
  EXPECT_GT(worse, 0) << "the narrow beams pruned nothing";
}

TEST(Decoder, LatticesHoldTheBestPathAndOnlyTruePathsInsideTheirBeam) {
  int num_routes = 0;
  for (int seed = 0; seed < 200; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed, 14);
    const float beam = problem.random.Uniform(0.5F, 6);
    const auto [lattice, complete, states] = problem.Decode(kInfiniteCost, kNoLimit, beam);
    if (!complete) continue;
    EXPECT_TRUE(std::is_sorted(lattice.frames.begin(), lattice.frames.end()));
    int from = 0;
    for (const LatticeArc& arc : lattice.arcs) {
      ASSERT_LE(std::exchange(from, arc.from), arc.from);
      ASSERT_LT(arc.from, arc.to);
    }
    std::vector<double> best_through(lattice.arcs.size(), HUGE_VAL);
    const std::vector<Route> routes = AllRoutes(lattice);
    for (int n = 0; n < Size(routes); ++n, ++num_routes) {
      const Path path = PathOf(lattice, routes[n]);
      if (n % (1 + Size(routes) / 10) == 0) ExpectTrue(path, problem);
      for (const int arc : routes[n]) {
        best_through[arc] = std::min(best_through[arc], CostOf(path, problem.weights));
      }
    }
    const auto [least, most] = std::minmax_element(best_through.begin(), best_through.end());
    EXPECT_NEAR(*least, problem.Exact(), kRounding);
    EXPECT_LT(*most, *least + beam + 0.1);
  }
  EXPECT_GT(num_routes, 500);
}

TEST(Decoder, GivesTheSameLatticeWhateverItDecodedBefore) {
  for (int seed = 0; seed < 60; ++seed) {
    Problem problem(seed, 0);
    Decoder reused(problem.hmms, problem.graph);
    for (int round = 0; round < 6; ++round) {
      Random& random = problem.random;
      TableScorer scorer = problem.Frames(random.Below(50));
      const SearchOptions options{problem.weights, random.Uniform(2, 12), 2 + random.Below(20),
                                  round % 2 == 0 ? 3.0F : 0.0F};
      const SearchResult old = reused.Decode(scorer, options);
      const SearchResult fresh = Decoder(problem.hmms, problem.graph).Decode(scorer, options);
      EXPECT_EQ(old.complete, fresh.complete);
      for (const auto labels : {LatticeLabels::kPhones, LatticeLabels::kWords}) {
        ASSERT_EQ(FormatKaldiLattice("", old.lattice, labels),
                  FormatKaldiLattice("", fresh.lattice, labels));
      }
    }
  }
}

Lattice RandomLattice(Random& random) {
  Lattice lattice{std::vector<int>(2 + random.Below(7)), {}};
  std::iota(lattice.frames.begin(), lattice.frames.end(), 0);
  for (int from = 0; from + 1 < lattice.num_nodes(); ++from) {
    for (int n = random.Below(3); n >= 0; --n) {
      const int to = from + 1 + (n == 0 ? 0 : random.Below(lattice.num_nodes() - from - 1));
      lattice.arcs.push_back(
          {from, to, kSilence, random.Below(3), random.Uniform(-1, 2), random.Uniform(0, 9)});
    }
  }
  return lattice;
}

TEST(NBest, EqualsTheBestWordStringsOfAllPaths) {
  const Weights weights{0.3F, 0.7F};
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Lattice lattice = RandomLattice(random);
    std::map<std::vector<Word>, double> strings;
    for (const Route& route : AllRoutes(lattice)) {
      const Path path = PathOf(lattice, route);
      double& cost = strings.emplace(path.words, HUGE_VAL).first->second;
      cost = std::min(cost, CostOf(path, weights));
    }
    std::vector<double> costs;
    for (const auto& string : strings) costs.push_back(string.second);
    std::sort(costs.begin(), costs.end());

    const int count = 1 + random.Below(12);
    const std::vector<WordString> best = NBest(lattice, weights, count);
    ASSERT_EQ(Size(best), std::min(count, Size(costs)));
    for (int n = 0; n < Size(best); ++n) {
      EXPECT_NEAR(CostOf(best[n], weights), costs[n], 1e-4);
      EXPECT_NEAR(strings.at(best[n].words), costs[n], 1e-4);
    }
  }
}

TEST(ArcPosteriors, EqualSumsOverAllPaths) {
  const Weights weights{0.3F, 0.7F};
  for (int seed = 0; seed < 200; ++seed) {
    Random random(seed);
    const Lattice lattice = RandomLattice(random);
    std::vector<double> through(lattice.arcs.size());
    double total = 0;
    for (const Route& route : AllRoutes(lattice)) {
      const double probability = std::exp(-CostOf(PathOf(lattice, route), weights));
      total += probability;
      for (const int arc : route) through[arc] += probability;
    }
    const std::vector<double> posteriors = ArcPosteriors(lattice, weights);
    for (int arc = 0; arc < Size(through); ++arc) {
      EXPECT_NEAR(posteriors.at(arc), through[arc] / total, 1e-5);
    }
  }
}

TEST(ForwardBackward, EqualsSumsOverAllPathsAndTimings) {
  int complete = 0;
  for (int seed = 0; seed < 80; ++seed) {
    SCOPED_TRACE(seed);
    Problem problem(seed, 10);
    const Matrix& costs = problem.scorer.costs();
    if (costs.empty()) continue;
    DoubleMatrix occupied(costs.rows(), costs.cols()), left = occupied;
    double total = 0;
    const auto fits = [&](int index, Phone) { return (index + 1) * kHmmStates <= costs.rows(); };
    for (const GraphPath& path : AllPaths(problem.graph, fits)) {
      const std::vector<int> pdfs = StatesOf(problem.hmms, path.phones);
      ForEachTiming(problem.hmms, pdfs, costs, 0, costs.rows(), [&](auto& lengths, double cost) {
        const double probability = std::exp(-cost - path.cost);
        total += probability;
        for (int state = 0, frame = 0; state < Size(pdfs); ++state) {
          for (int n = 0; n < lengths[state]; ++n) occupied(frame++, pdfs[state]) += probability;
          left(frame - 1, pdfs[state]) += probability;
        }
      });
    }
    const auto found = ForwardBackward(problem.hmms, problem.graph, problem.scorer);
    ASSERT_EQ(found.has_value(), total > 0);
    if (!found) continue;
    ++complete;
    EXPECT_NEAR(found->log_likelihood, std::log(total), 1e-3);
    for (const auto& [frame, pdf, weight, leaving] : found->occupancies) {
      occupied(frame, pdf) -= weight * total;
      left(frame, pdf) -= leaving * total;
    }
    for (const DoubleMatrix* rest : {&occupied, &left}) {
      for (const double value : Span<const double>(*rest)) EXPECT_NEAR(value / total, 0, 2e-3);
    }
  }
  EXPECT_GT(complete, 30);
}

TEST(Align, RecoversPlantedPronunciationsPausesAndBoundaries) {
  constexpr Phone kA = 2, kB = 3, kC = 4;
  Lexicon lexicon(PhoneSet({"A", "B", "C"}));
  const Word one = lexicon.Add("one", {{kA, kB}});
  lexicon.Add("one", {{kA, kC, kC}, 1});
  const Word two = lexicon.Add("two", {{kB}});
  const StaticGraph graph = BuildTranscriptGraph(lexicon, {one, two, one});
  for (int seed = 0; seed < 20; ++seed) {
    Random random(seed);
    const HmmSet hmms = RandomHmms(kNumPhones, seed % 2 * 12, random);
    const Alignment planted =
        DrawAlignment(hmms, {kSilence, kA, kC, kC, kB, kSilence, kA, kB}, random);
    const std::vector<Occupancy> truth = Occupancies(planted, hmms);
    Matrix costs = RandomMatrix(Size(truth), hmms.num_pdfs(), random, 20, 30);
    for (const Occupancy& occupancy : truth) costs(occupancy.frame, occupancy.pdf) = 0;
    TableScorer scorer(costs);

    const ForcedAlignment found = Align(hmms, graph, scorer).value();
    ASSERT_EQ(found.states.size(), planted.size());
    std::vector<int> starts{0};
    for (int i = 0; i < Size(planted); ++i) {
      const auto& [phone, frames] = planted[i];
      EXPECT_EQ(found.states[i].phone, phone);
      EXPECT_EQ(found.states[i].frames, frames);
      starts.push_back(std::accumulate(frames.begin(), frames.end(), starts.back()));
    }
    const std::vector<std::pair<int, int>> spans{
        {starts[1], starts[4]}, {starts[4], starts[5]}, {starts[6], starts[8]}};
    EXPECT_EQ(WordSpans(found.path, lexicon), spans);

    TableScorer too_short(Matrix(5 * kHmmStates - 1, hmms.num_pdfs()));
    EXPECT_FALSE(Align(hmms, graph, too_short));
  }
}

}  // namespace
}  // namespace meant::testing
