#include "meant/language/ngram.h"

#include <cmath>
#include <random>

#include "meant/base/span.h"
#include "meant/language/arpa.h"
#include "meant/language/ngram_estimate.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::ElementsAre;

const char* const kTrigram = R"(\data\
ngram 1=4
ngram 2=1
ngram 3=1

\1-grams:
-99	<s>	-99
-1.000000	</s>
-2.000000	<unk>
-0.500000	yes	0.250000

\2-grams:
0.000000	<s> yes

\3-grams:
-0.125000	<s> yes </s>

\end\
)";

NgramModel Parse(const std::string& text) {
  return ReadArpa(testing::TemporaryFolder().Write("lm", text));
}

std::string Edited(const std::string& from, const std::string& to) {
  std::string text = kTrigram;
  return text.replace(text.find(from), from.size(), to);
}

/// The probability of the last word given the others, by the definition of backing off.
double Probability(const NgramModel& model, std::vector<int> words) {
  const auto find = [&](int n) {
    if (n > Size(model.orders)) return -1;
    const std::vector<int>& all = model.orders[n - 1].words;
    for (int i = 0; i < Size(all); i += n) {
      if (std::equal(words.begin(), words.begin() + n, all.begin() + i)) return i / n;
    }
    return -1;
  };
  double cost = 0;
  for (int n = Size(words); n > 0; --n, words.erase(words.begin())) {
    if (const int i = find(n); i >= 0) return std::exp(-cost - model.orders[n - 1].costs[i]);
    if (const int i = n > 1 ? find(n - 1) : -1; i >= 0)
      cost += model.orders[n - 2].backoff_costs[i];
  }
  return 0;
}

TEST(Arpa, GivesNaturalLogCosts) {
  const NgramModel model = Parse(kTrigram);
  EXPECT_THAT(model.vocabulary, ElementsAre("<s>", "</s>", "<unk>", "yes"));
  EXPECT_THAT(model.orders[2].words, ElementsAre(0, 3, 1));
  EXPECT_NEAR(Probability(model, {2, 1}), 0.1, 1e-7);
  EXPECT_NEAR(Probability(model, {3, 2}), std::pow(10, 0.25 - 2), 1e-7);
  EXPECT_EQ(model.orders[0].costs[0], HUGE_VALF);
  EXPECT_EQ(Probability(model, {0, 1}), 0);
}

TEST(Arpa, ReadsLooseFormsAsTheCleanOne) {
  for (const std::string& form :
       {std::string(kTrigram), std::string("My model\nngram 1=9\n") + kTrigram + "notes",
        Edited("ngram 1=4", "ngram  1 = 3"), Edited("\\end\\", ""), Edited("-99\t<s>", "-inf <S>"),
        Edited("<unk>", "<unk> 0"), Edited("\\end\\", "\\4-grams:\n\\END\\")}) {
    EXPECT_EQ(FormatArpa(Parse(form)), kTrigram) << form;
  }
}

TEST(Arpa, NamesTheLineOfEachFault) {
  EXPECT_ERROR(Parse("just words\n"), "lm: is not an ARPA language model");
  EXPECT_ERROR(Parse("\\data\\\n\\end\\\n"), "has no words");
  EXPECT_ERROR(Parse(std::string(kTrigram, 90)), "cut short");
  EXPECT_ERROR(Parse(Edited("<s> yes\n", "<s> no\n")), "lm:13: \"no\" is not among the 1-grams");
  EXPECT_ERROR(Parse(Edited("<s> yes\n", "yes\n")), "lm:13: expected a log probability, 2 words");
  EXPECT_ERROR(Parse(Edited("-2.000000", "nan")), "lm:9: expected a log probability");
  EXPECT_ERROR(Parse(Edited("-2.000000", "0.5")), "lm:9: a log probability cannot be above 0");
  EXPECT_ERROR(Parse(Edited("<unk>", "yes")), "lm:10: the 1-gram \"yes\" is repeated");
  EXPECT_ERROR(Parse(Edited("\\2-grams", "\\3-grams")), "lm:12: expected \"\\2-grams:\"");
}

TEST(NgramModel, IsStoredAndCheckedOnReading) {
  const auto stored = [](const NgramModel& model) {
    BinaryWriter out;
    model.Write(out);
    BinaryReader in(out.bytes(), "f");
    return NgramModel::Read(in);
  };
  EXPECT_EQ(FormatArpa(stored(Parse(kTrigram))), kTrigram);
  std::vector<NgramModel> damaged(4, Parse(kTrigram));
  damaged[0].orders[1].words[0] = 4;
  damaged[1].orders[1].words.pop_back();
  damaged[2].orders[0].costs[1] = NAN;
  damaged[3].vocabulary.clear();
  for (const NgramModel& model : damaged) EXPECT_ERROR(stored(model), "damaged");
}

TEST(EstimateNgrams, MatchesWittenBellWorkedOnPaper) {
  const NgramModel model = EstimateNgrams({{"a", "b"}, {"<s>", "a", "</s>"}}, {2, {"c"}});
  ASSERT_THAT(model.vocabulary, ElementsAre("<s>", "</s>", "a", "b", "c"));
  // Five tokens of three kinds, over four words: P(a) = (2 + 3/4) / 8, and P(c) = (3/4) / 8.
  EXPECT_NEAR(Probability(model, {2}), 2.75 / 8, 1e-6);
  EXPECT_NEAR(Probability(model, {0, 2}), (2 + 2.75 / 8) / 3, 1e-6);
  EXPECT_NEAR(Probability(model, {2, 3}), (1 + 2 * 1.75 / 8) / 4, 1e-6);
  EXPECT_NEAR(Probability(model, {2, 4}), 2.0 / 4 * 0.75 / 8, 1e-6);
}

TEST(EstimateNgrams, GivesRareNgramsToBackingOffAndUnseenWordsTheirBackground) {
  const NgramModel model = EstimateNgrams({{"a", "b"}, {"a"}}, {2, {}, 1, 2, {{"b", 1}, {"c", 5}}});
  // Only "<s> a" is seen twice. The background's weights are 1, 1, 1 and 5.
  EXPECT_THAT(model.orders.at(1).words, ElementsAre(0, 2));
  EXPECT_NEAR(Probability(model, {2, 4}), 3 * 5.0 / 8 / 8, 1e-6);
}

TEST(EstimateNgrams, WithNoSentencesIsAnEvenLoop) {
  const NgramModel model = EstimateNgrams({}, {2, {"b", "a", "c", "a"}});
  for (int word = 1; word < 5; ++word) EXPECT_NEAR(Probability(model, {2, word}), 0.25, 1e-6);
  EXPECT_ERROR(EstimateNgrams({}), "no words");
}

TEST(EstimateNgrams, SumsToOneAfterEveryHistoryAlsoThroughArpa) {
  std::mt19937 random(1);
  for (int trial = 0; trial < 24; ++trial) {
    std::vector<std::vector<std::string>> sentences(random() % 8);
    for (auto& sentence : sentences) {
      sentence.resize(random() % 6);
      for (std::string& word : sentence) word = std::to_string(random() % 3);
    }
    NgramOptions options{1 + trial % 4, {"unseen"}, 0.5 + trial % 3, 1 + trial / 8};
    if (trial % 5 == 0) options.background = {{"0", 3}, {"other", 1}};
    const NgramModel model = Parse(FormatArpa(EstimateNgrams(sentences, options)));
    const int size = Size(model.vocabulary);
    for (int history = 0; history < size * size * size; ++history) {
      double sum = 0;
      for (int word = 1; word < size; ++word) {
        const double probability = Probability(
            model, {history / size / size, history / size % size, history % size, word});
        ASSERT_GT(probability, 0);
        sum += probability;
      }
      ASSERT_NEAR(sum, 1, 1e-4) << FormatArpa(model);
    }
  }
}

}  // namespace
}  // namespace meant
