#include <numeric>

#include "meant/base/parallel.h"
#include "meant/base/process.h"
#include "support/messages.h"

namespace meant {
namespace {

TEST(Parallel, MapKeepsTheOrder) {
  EXPECT_THAT(ParallelMap(4, [](int i) { return i * i; }), ::testing::ElementsAre(0, 1, 4, 9));
  EXPECT_TRUE(ParallelMap(0, [](int i) { return i; }).empty());
}

TEST(Parallel, ForRethrowsTheErrorOfTheLowestIndex) {
  const auto body = [](int i) {
    if (i >= 37) throw Error("item " + std::to_string(i) + ".");
  };
  EXPECT_ERROR(ParallelFor(500, body), "item 37.");
}

TEST(Parallel, InOrderConsumesEachItemAfterItIsProduced) {
  std::vector<int> produced(300, -1);
  std::vector<int> consumed;
  ParallelInOrder(
      300, [&](int i) { produced[i] = i; }, [&](int i) { consumed.push_back(produced[i]); });
  std::vector<int> expected(300);
  std::iota(expected.begin(), expected.end(), 0);
  EXPECT_EQ(consumed, expected);
}

TEST(Parallel, SumCountsEachItemOnce) {
  for (const int count : {0, 1, 2, 63, 5000}) {
    EXPECT_EQ(ParallelSum(count, 0, [](int i, int& sum) { sum += i + 1; }),
              count * (count + 1) / 2);
  }
}

TEST(Parallel, SumRoundsAlikeOnAnyNumberOfThreads) {
  const auto harmonic = [](int jobs) {
    SetJobs(jobs);
    return ParallelSum(9999, 0.0F, [](int i, float& sum) { sum += 1 / static_cast<float>(i + 1); });
  };
  const float alone = harmonic(1);
  EXPECT_EQ(Jobs(), 1);
  EXPECT_EQ(harmonic(0), alone);
}

TEST(ChildProcess, PassesArgumentsWithNoShell) {
  ChildProcess child({"echo", "$HOME; *"}, Descriptor());
  std::string output(99, ' ');
  output.resize(ReadSome(child.output(), output.data(), output.size(), "echo"));
  EXPECT_EQ(output, "$HOME; *\n");
  EXPECT_TRUE(child.Wait());
}

TEST(ChildProcess, TellsFailureFromAbsence) {
  ChildProcess failing({"sh", "-c", "echo one >&2; echo two >&2; exit 3"}, Descriptor());
  EXPECT_TRUE(failing.started());
  EXPECT_FALSE(failing.Wait());
  EXPECT_EQ(failing.LastMessage(), "two");
  EXPECT_FALSE(ChildProcess({"meant-no-such-program"}, Descriptor()).started());
}

}  // namespace
}  // namespace meant
