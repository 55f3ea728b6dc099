#include "meant/search/tuning.h"
#include "support/messages.h"

namespace meant::testing {
namespace {

const Tuning kDefault{0.1F, 0, 1};

/// The right answer wins only if α is on the far side of `turning_point`.
Trial TurningAt(double turning_point) {
  const double sign = turning_point > kDefault.acoustic_scale ? 1 : -1;
  return {{"a"}, {{{"b"}, 0, sign * 100, 0, 0}, {{"a"}, 0, 0, 0, sign * 100 * turning_point}}};
}

TEST(Tune, KeepsTheDefaultWeightsWithNoEvidence) {
  const Trial always_right{{"a"}, {{{"a"}, 0, 0, 0, 0}}}, never_right{{"a"}, {}};
  for (const auto& trials :
       {std::vector<Trial>(), std::vector(50, always_right), std::vector(50, never_right)}) {
    const Tuning tuning = Tune(trials, kDefault).tuning;
    EXPECT_EQ(tuning.acoustic_scale, kDefault.acoustic_scale);
    EXPECT_EQ(tuning.word_penalty, kDefault.word_penalty);
    EXPECT_EQ(tuning.confusion_scale, kDefault.confusion_scale);
  }
}

TEST(Tune, FindsEachPlantedWeight) {
  const Tuned louder = Tune(std::vector(60, TurningAt(0.14)), kDefault);
  EXPECT_GT(louder.tuning.acoustic_scale, 0.14);
  EXPECT_NEAR(louder.tuning.word_penalty, 0, 1e-6);
  EXPECT_EQ(Sum(louder.errors).correct, 60);
  EXPECT_LT(Tune(std::vector(60, TurningAt(0.07)), kDefault).tuning.acoustic_scale, 0.07);

  const Trial inserts{{"a"}, {{{"a", "b"}, 0, 0, 0, 0}, {{"a"}, 0, 0, 0, 1.5}}};
  EXPECT_GT(Tune(std::vector(60, inserts), kDefault).tuning.word_penalty, 1.5);
  const Trial overcorrects{{"a"}, {{{"b"}, 0, 0, 10, 0}, {{"a"}, 0, 0, 0, 12}}};
  EXPECT_GT(Tune(std::vector(60, overcorrects), kDefault).tuning.confusion_scale, 1.2);
}

}  // namespace
}  // namespace meant::testing
