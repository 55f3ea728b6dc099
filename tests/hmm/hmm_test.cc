#include "meant/hmm/phrase_templates.h"
#include "meant/hmm/steps.h"
#include "support/acoustics.h"
#include "support/messages.h"

namespace meant::testing {
namespace {

TEST(Concatenate, JoinsLatticesEndToStart) {
  const Heard piece{{{0, 4, 9}, {{0, 1, 2, 0, 1, 10}, {0, 2, 4, 0, 9, 90}, {1, 2, 3, 0, 2, 20}}},
                    {2, 3}};
  const Heard whole = Concatenate({piece, {}, piece});
  const Path path = BestPath(whole.lattice, {});
  EXPECT_EQ(whole.lattice.frames, (std::vector{0, 4, 9, 13, 18}));
  EXPECT_EQ(whole.phones, (std::vector{2, 3, 2, 3}));
  EXPECT_EQ(path.SpeechPhones(), whole.phones);
  EXPECT_EQ(path.acoustic_cost, 60);
}

/// Word 1 and word 2 have a take each, and word 3 has none.
struct Templates : ::testing::Test {
  Templates() {
    templates.Add({"1"}, RandomMatrix(30, 8, random));
    templates.Add({"2"}, take);
  }

  /// The words' order after decoded the take of word 2 at half its speed. Each starts 1 dearer.
  std::vector<Word> Reranked(const std::vector<Word>& words) const {
    Matrix slow(2 * take.rows(), take.cols());
    for (int t = 0; t < slow.rows(); ++t) std::copy_n(take.Row(t / 2), take.cols(), slow.Row(t));
    std::vector<Hypothesis> answers;
    answers.reserve(words.size());
    for (const Word word : words) answers.push_back({{std::to_string(word)}, 1.0 * Size(answers)});
    templates.Rescore(slow, 0.1F, answers);
    std::vector<Word> order;
    order.reserve(answers.size());
    for (const Hypothesis& answer : answers) order.push_back(std::stoi(answer.words[0]));
    return order;
  }

  Random random{4};
  Matrix take = RandomMatrix(24, 8, random);
  PhraseTemplates templates{Matrix()};
};

TEST_F(Templates, PreferTheWordWhoseTakeWasRepeated) {
  EXPECT_EQ(Reranked({1, 3, 2}), (std::vector{2, 1, 3}));
  EXPECT_EQ(Reranked({2, 1, 3}), (std::vector{2, 3, 1}));
}

TEST_F(Templates, NeverOverruleAWordWithNoTakeNorRaiseADistantAnswer) {
  EXPECT_EQ(Reranked({3, 1, 2}), (std::vector{3, 1, 2}));
  EXPECT_EQ(Reranked({1, 3, 4, 5, 6, 2}), (std::vector{1, 3, 4, 5, 6, 2}));
}

}  // namespace
}  // namespace meant::testing
