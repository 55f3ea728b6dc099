#include "meant/score/error_counts.h"

#include <gtest/gtest.h>

#include <cstdlib>
#include <fstream>
#include <random>
#include <sstream>

#include "meant/base/edit_alignment.h"
#include "meant/base/span.h"
#include "support/files.h"

namespace meant {
namespace {

using Words = std::vector<std::string>;

bool Succeeds(const std::string& command) { return std::system(command.c_str()) == 0; }

TEST(CountErrors, CountsACaseWorkedOutOnPaper) {
  const ErrorCounts counts = CountErrors(Words{"the", "cat", "sat", "on", "the", "mat"},
                                         Words{"cat", "sat", "in", "the", "mat", "too"});
  EXPECT_EQ(FormatErrorRate(counts), "%WER 50.00 [ 3 / 6, 1 ins, 1 del, 1 sub ]");
}

TEST(CountErrors, AcceptsEmptyStrings) {
  const std::vector<int> none;
  EXPECT_EQ(CountErrors(none, {1, 2}).insertions, 2);
  EXPECT_EQ(CountErrors({1, 2}, none).deletions, 2);
  EXPECT_EQ(CountErrors(none, none).Percent(), 0);
}

TEST(AlignSequences, FollowsTheCostsThatItIsGiven) {
  const auto pair = [](int i, int j) { return i == 0 && j == 1 ? -5 : 0; };
  const std::vector<Edit> edits = AlignSequences(2, 2, {pair, 1, 1});
  ASSERT_EQ(Size(edits), 3);
  EXPECT_TRUE(edits[0].is_insertion());
  EXPECT_EQ(std::pair(edits[1].reference, edits[1].hypothesis), std::pair(0, 1));
  EXPECT_TRUE(edits[2].is_deletion());
}

TEST(CountErrors, GivesTheSameCountsAsSclite) {
  if (!Succeeds("command -v sctk >/dev/null")) GTEST_SKIP() << "sctk is not installed";
  constexpr int kPairs = 3000;
  std::mt19937 random(1);
  // So few words make ties common.
  const auto sentence = [&](int index, std::string& file) {
    Words words(random() % 14);
    for (std::string& word : words) {
      word = std::string(1, static_cast<char>('a' + random() % (2 + index % 5)));
      file += word + ' ';
    }
    file += "(s_" + std::to_string(index) + ")\n";
    return words;
  };
  std::string references;
  std::string hypotheses;
  std::vector<ErrorCounts> ours;
  for (int index = 0; index < kPairs; ++index) {
    const Words reference = sentence(index, references);
    ours.push_back(CountErrors(reference, sentence(index, hypotheses)));
  }
  const testing::TemporaryFolder folder;
  folder.Write("ref", references);
  folder.Write("hyp", hypotheses);
  ASSERT_TRUE(Succeeds("cd '" + folder.Path() +
                       "' && sctk sclite -r ref trn -h hyp trn -i spu_id -o pra stdout >out"));

  std::ifstream out(folder.Path("out"));
  int index = 0;
  int compared = 0;
  for (std::string line; std::getline(out, line);) {
    if (line.rfind("id: (s_", 0) == 0) index = std::stoi(line.substr(line.find('_') + 1));
    if (line.rfind("Scores:", 0) != 0) continue;
    ErrorCounts theirs;
    std::istringstream(line.substr(line.find(')') + 1)) >> theirs.correct >> theirs.substitutions >>
        theirs.deletions >> theirs.insertions;
    ASSERT_EQ(FormatErrorRate(ours[index]), FormatErrorRate(theirs)) << "pair " << index;
    ++compared;
  }
  EXPECT_EQ(compared, kPairs);
}

}  // namespace
}  // namespace meant
