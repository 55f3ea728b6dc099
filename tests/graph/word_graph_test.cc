#include "meant/graph/word_graph.h"

#include <gmock/gmock.h>

#include <cmath>
#include <map>
#include <random>
#include <set>

#include "meant/base/error.h"
#include "meant/graph/dictionary.h"
#include "meant/graph/grammar.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

using Labels = std::vector<int>;
/// The least cost of each pair of an input and an output.
using Relation = std::map<std::pair<Labels, Labels>, double>;

constexpr int kStart = NgramModel::kSentenceStart;
constexpr int kEnd = NgramModel::kSentenceEnd;
constexpr Phone kA = kFirstSpeechPhone;
constexpr Phone kB = kA + 1;
constexpr int kNumPhones = kB + 1;
constexpr int kLongestInput = 4;
const double kLn2 = std::log(2.0);

struct Costs {
  float cost;
  float backoff = 0;
};
/// Word w of the lexicon is w + 1 in an n-gram.
using Ngrams = std::map<Labels, Costs>;

NgramModel ToModel(const Ngrams& ngrams, int order, const std::vector<std::string>& spellings) {
  NgramModel model;
  model.vocabulary.insert(model.vocabulary.end(), spellings.begin(), spellings.end());
  model.orders.resize(order);
  for (const auto& [words, costs] : ngrams) {
    NgramModel::Order& same_length = model.orders[words.size() - 1];
    same_length.words.insert(same_length.words.end(), words.begin(), words.end());
    same_length.costs.push_back(costs.cost);
    same_length.backoff_costs.push_back(costs.backoff);
  }
  return model;
}

/// The ARPA format's definition, for the last word of `words`.
double NgramCost(const Ngrams& ngrams, int order, const Labels& words) {
  if (Size(words) > order) return NgramCost(ngrams, order, {words.begin() + 1, words.end()});
  if (ngrams.count(words) > 0) return ngrams.at(words).cost;
  if (words.size() == 1) return kInfiniteCost;
  const auto history = ngrams.find({words.begin(), words.end() - 1});
  return (history == ngrams.end() ? 0 : history->second.backoff) +
         NgramCost(ngrams, order, {words.begin() + 1, words.end()});
}

Labels With(Labels labels, int label) {
  labels.push_back(label);
  return labels;
}

void Keep(Relation& relation, const Labels& input, const Labels& output, double cost) {
  if (std::isinf(cost)) return;
  double& least = relation.try_emplace({input, output}, cost).first->second;
  least = std::min(least, cost);
}

void Walk(const StaticGraph& graph, StateId state, const Labels& input, const Labels& output,
          double cost, Relation& relation) {
  if (Size(input) > kLongestInput) return;
  Keep(relation, input, output, cost + graph.FinalCost(state));
  for (const Arc& arc : graph.Arcs(state)) {
    Walk(graph, arc.next, arc.input == kEpsilon ? input : With(input, arc.input),
         arc.output == kEpsilon ? output : With(output, arc.output), cost + arc.cost, relation);
  }
}

Relation RelationOf(const StaticGraph& graph) {
  Relation relation;
  Walk(graph, graph.Start(), {}, {}, 0, relation);
  return relation;
}

/// So few phones that homophones, prefixes and silent words are the rule.
class RandomTask {
 public:
  /// Unless `backoff_can_win`, no path that backs off beats the model's own.
  RandomTask(int seed, bool backoff_can_win) : random_(seed), order_(1 + seed % 4) {
    for (const std::string& spelling : spellings_) {
      for (int i = Below(2); i < 2; ++i) {
        Pronunciation pronunciation{Labels(1 + Below(3)), Cost()};
        for (Phone& phone : pronunciation.phones) phone = kSilence + (Below(5) + 1) / 2;
        lexicon_.Add(spelling, pronunciation);
      }
    }
    ngrams_[{kStart}] = {kInfiniteCost, backoff_can_win ? Cost() : 0};
    for (int word = kEnd; word <= lexicon_.size(); ++word) ngrams_[{word}] = {20 + Cost()};
    for (int n = 2; n <= order_; ++n) {
      for (int i = 0; i < 4 * n; ++i) {
        Labels words(n);
        for (int& word : words) word = kEnd + 1 + Below(Size(spellings_));
        if (Below(4) == 0) words.front() = kStart;
        if (Below(4) == 0) words.back() = kEnd;
        ngrams_[words] = {static_cast<float>(20 - 4 * n) + Cost()};
      }
    }
    if (!backoff_can_win) return;
    for (auto& [words, costs] : ngrams_) {
      if (words.size() > 1) costs.cost = Below(8) == 0 ? kInfiniteCost : 20 + Cost();
      costs.backoff = Cost() - 0.5F;
    }
  }

  StaticGraph Build() const {
    Reporter silent;
    return BuildWordGraph(lexicon_, ToModel(ngrams_, order_, spellings_), silent);
  }
  Relation BruteForce() const {
    Relation relation;
    Extend({}, {}, {kStart}, kLn2, relation);
    return relation;
  }

  /// What WordCosts gives for two random words, and what the model does.
  std::pair<double, double> TwoCosts() {
    const std::vector<Word> words{1 + Below(lexicon_.size() - 1), 1 + Below(lexicon_.size() - 1)};
    Reporter silent;
    const StaticGraph grammar =
        BuildGrammar(lexicon_, ToModel(ngrams_, order_, spellings_), silent);
    const std::vector<float> costs = WordCosts(grammar, words, kInfiniteCost);
    double truth = 0;
    Labels history{kStart};
    for (const int word : {words[0] + 1, words[1] + 1, kEnd})
      truth += NgramCost(ngrams_, order_, history = With(history, word));
    return {costs[0] + costs[1] + costs[2], truth};
  }

 private:
  int Below(int bound) { return static_cast<int>(random_() % bound); }
  float Cost() { return static_cast<float>(Below(1000)) / 997; }

  void Extend(const Labels& phones, const Labels& words, const Labels& history, double cost,
              Relation& relation) const {
    if (Size(phones) > kLongestInput) return;
    Keep(relation, phones, words, cost + NgramCost(ngrams_, order_, With(history, kEnd)));
    Extend(With(phones, kSilence), words, history, cost + kLn2, relation);
    for (Word word = 1; word < lexicon_.size(); ++word) {
      const Labels longer = With(history, word + 1);
      for (const auto& [spoken, spoken_cost] : lexicon_.Pronunciations(word)) {
        Labels more = phones;
        for (int i = 0; i < Size(spoken); ++i) {
          const Label marked = MarkPosition(spoken[i], PositionInWord(i, Size(spoken)), kNumPhones);
          more.push_back(spoken[i] == kSilence ? kSilence : marked);
        }
        Extend(more, With(words, word), longer,
               cost + kLn2 + spoken_cost + NgramCost(ngrams_, order_, longer), relation);
      }
    }
  }

  std::mt19937 random_;
  int order_;
  std::vector<std::string> spellings_{"#0", "#1", "sil", "word"};
  Lexicon lexicon_{PhoneSet({"A", "B"})};
  Ngrams ngrams_;
};

TEST(WordGraph, HasThePathsAndCostsThatBruteForceFinds) {
  for (int seed = 0; seed < 40; ++seed) {
    const RandomTask task(seed, false);
    const Relation expected = task.BruteForce();
    const Relation found = RelationOf(task.Build());
    ASSERT_EQ(found.size(), expected.size()) << "seed " << seed;
    for (const auto& [path, cost] : expected) {
      ASSERT_NEAR(found.at(path), cost, 1e-4) << "seed " << seed;
    }
  }
}

TEST(WordGraph, NeverCostsMoreThanTheModelWhereBackingOffCanWin) {
  for (int seed = 0; seed < 40; ++seed) {
    const RandomTask task(seed, true);
    const Relation found = RelationOf(task.Build());
    for (const auto& [path, cost] : task.BruteForce()) {
      ASSERT_LE(found.at(path), cost + 1e-4) << "seed " << seed;
    }
  }
}

TEST(WordCosts, AreTheModelsEvenWhereBackingOffWouldBeCheaper) {
  int compared = 0;
  for (int seed = 0; seed < 200; ++seed) {
    const auto [found, truth] = RandomTask(seed, true).TwoCosts();
    // A graph cannot forbid an n-gram that backing off allows.
    if (std::isinf(truth)) continue;
    ASSERT_NEAR(found, truth, 1e-4) << "seed " << seed;
    ++compared;
  }
  EXPECT_GT(compared, 50);
}

TEST(WordGraph, SharesPhonesUpToAWordsLast) {
  for (int seed = 0; seed < 40; ++seed) {
    const StaticGraph graph = RandomTask(seed, true).Build();
    for (StateId state = 0; state < graph.num_states(); ++state) {
      std::set<std::pair<Label, Label>> labels;
      for (const Arc& arc : graph.Arcs(state)) {
        // A filler word may begin with silence, beside the loop.
        if (arc.input == kSilence && arc.output == kNoWord && arc.next == state) continue;
        ASSERT_TRUE(labels.emplace(arc.input, arc.output).second) << "seed " << seed;
        ASSERT_TRUE(arc.input != kEpsilon || arc.output == kEpsilon) << "seed " << seed;
      }
    }
  }
}

class TwoWords : public ::testing::Test, public Reporter {
 protected:
  TwoWords() {
    lexicon_.Add("aa", {{kA, kA}});
    lexicon_.Add("ab", {{kA, kB}});
  }
  void Note(const std::string& message) override { notes_.push_back(message); }

  Lexicon lexicon_{PhoneSet({"A", "B"})};
  std::vector<std::string> notes_;
};

TEST_F(TwoWords, TheSharedPhonePaysForTheCheaperWord) {
  const NgramModel model = ToModel({{{kEnd}, {1}}, {{2}, {5}}, {{3}, {3}}}, 1, {"aa", "ab"});
  const StaticGraph graph = WithoutPositions(BuildWordGraph(lexicon_, model, *this), kNumPhones);
  ASSERT_EQ(graph.num_states(), 2);
  const Arc shared = graph.Arcs(0)[1];
  EXPECT_EQ(shared.input, kA);
  EXPECT_NEAR(shared.cost, 3 + kLn2, 1e-5);
  EXPECT_NEAR(graph.Arcs(shared.next)[0].cost, 2, 1e-5);
  EXPECT_NEAR(graph.Arcs(shared.next)[1].cost, 0, 1e-5);
  EXPECT_THAT(notes_, ::testing::IsEmpty());
}

TEST_F(TwoWords, TheDictionaryReadsEitherWord) {
  const Relation paths = RelationOf(WithoutPositions(BuildDictionary(lexicon_), kNumPhones));
  EXPECT_NEAR(paths.at({{kA, kB, kA, kA}, {2, 1}}), 3 * kLn2, 1e-5);
  EXPECT_NEAR(paths.at({{kSilence, kA, kA, kSilence}, {1}}), 4 * kLn2, 1e-5);
}

TEST_F(TwoWords, InfiniteCostsAllowOneSentenceAlone) {
  constexpr float kNever = kInfiniteCost;
  const Ngrams ngrams{
      {{kStart}, {kNever, kNever}}, {{kEnd}, {1}},    {{2}, {1, kNever}}, {{3}, {1, kNever}},
      {{kStart, 3}, {2}},           {{3, kEnd}, {4}}, {{3, 3}, {kNever}}};
  EXPECT_EQ(RelationOf(BuildGrammar(lexicon_, ToModel(ngrams, 2, {"aa", "ab"}), *this)),
            (Relation{{{{2}, {2}}, 6}}));
}

TEST_F(TwoWords, SpellingsOfOneWordMergeAndUnknownWordsAreCounted) {
  const Ngrams ngrams{{{kEnd}, {1}}, {{2}, {5}}, {{3}, {3}}, {{4}, {1}}, {{2, 4}, {1}}};
  const StaticGraph grammar = BuildGrammar(lexicon_, ToModel(ngrams, 2, {"aa", "AA", "x"}), *this);
  EXPECT_EQ(grammar.num_arcs(), 1);
  EXPECT_EQ(RelationOf(grammar).at({{1}, {1}}), 4);
  EXPECT_THAT(notes_, ::testing::ElementsAre(::testing::HasSubstr("left out 2 of 5 n-grams")));
}

TEST_F(TwoWords, AModelThatLeavesNoSentenceIsRefused) {
  const NgramModel other_words = ToModel({{{kEnd}, {1}}, {{2}, {1}}}, 1, {"x"});
  EXPECT_THROW(BuildWordGraph(lexicon_, other_words, *this), InputError);
  EXPECT_THROW(BuildWordGraph(lexicon_, ToModel({{{2}, {1}}}, 1, {"aa"}), *this), InputError);
  EXPECT_THROW(BuildWordGraph(lexicon_, NgramModel(), *this), InputError);
}

}  // namespace
}  // namespace meant
