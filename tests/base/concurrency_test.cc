#include <future>
#include <numeric>
#include <thread>

#include "meant/base/parallel.h"
#include "meant/base/process.h"
#include "meant/common.h"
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

TEST(Parallel, ForStartsNothingAfterAFailure) {
  std::atomic<int> started{0};
  const auto body = [&](int /*i*/) {
    ++started;
    throw Error("always");
  };
  EXPECT_ERROR(ParallelFor(500, body), "always");
  EXPECT_LE(started, Jobs());
}

TEST(Parallel, InOrderConsumesAllBeforeAFailureAndNothingAfter) {
  for (const bool in_consumer : {false, true}) {
    std::vector<int> consumed;
    const auto produce = [&](int i) {
      if (i >= 3 && !in_consumer) throw Error("item " + std::to_string(i) + ".");
    };
    const auto consume = [&](int i) {
      if (i == 3) throw Error("item 3.");
      consumed.push_back(i);
    };
    EXPECT_ERROR(ParallelInOrder(500, produce, consume), "item 3.");
    EXPECT_THAT(consumed, ::testing::ElementsAre(0, 1, 2));
  }
}

TEST(Parallel, AFailureBesideANestedLoopDoesNotCutItShortInSilence) {
  if (Jobs() < 2) GTEST_SKIP() << "needs two threads";
  constexpr int kItems = 200;
  std::atomic<bool> nested{false}, failed{false};
  std::atomic<int> done{0};
  const auto produce = [&](int i) {
    if (i == 1) {
      while (!nested) std::this_thread::yield();
      failed = true;
      throw Error("beside");
    }
    ParallelFor(kItems, [&](int /*item*/) {
      for (nested = true; !failed;) std::this_thread::yield();
      std::this_thread::sleep_for(std::chrono::microseconds(100));
      ++done;
    });
  };
  EXPECT_ERROR(ParallelInOrder(2, produce, [](int /*i*/) {}), "beside");
  EXPECT_EQ(done, kItems);
}

TEST(CallControl, CancelsNestedLoopsAndNoOtherCall) {
  CallControl control;
  std::atomic<int> started{0};
  const auto inner = [&](int /*i*/) {
    if (++started == 10) control.Cancel();
  };
  const auto outer = [&] {
    ParallelInOrder(
        1000, [&](int /*i*/) { ParallelFor(1000, inner); }, [](int /*i*/) {});
  };
  EXPECT_THROW(control.Run(outer), Cancelled);
  EXPECT_LT(started, 1000 * 1000);
  EXPECT_THROW(control.Run([] {}), Cancelled);
  EXPECT_EQ(ParallelSum(100, 0, [](int /*i*/, int& sum) { ++sum; }), 100);
}

TEST(CallControl, LimitsTheThreadsOfOneCallAlone) {
  const int all = Jobs();
  CallControl(1).Run([&] {
    const auto own = std::this_thread::get_id();
    ParallelFor(100, [&](int /*i*/) { EXPECT_EQ(std::this_thread::get_id(), own); });
    EXPECT_EQ(std::async(std::launch::async, Jobs).get(), all);
  });
  EXPECT_EQ(Jobs(), all);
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

TEST(CallControl, CancelsTheCallsThatAreMadeInIt) {
  CallControl outer;
  const auto cancel_outer = [&](int /*i*/) { outer.Cancel(); };
  EXPECT_THROW(outer.Run([&] { CallControl().Run([&] { ParallelFor(1000, cancel_outer); }); }),
               Cancelled);
}

}  // namespace
}  // namespace meant
