#pragma once

#include <gtest/gtest.h>
#include <hwy/targets.h>

namespace meant::testing {

/// Runs `check` with each set of vector instructions that the library has and this CPU runs.
template <typename Check>
void OnEveryTarget(const Check& check) {
  const auto targets = hwy::SupportedAndGeneratedTargets();
  EXPECT_NE(targets.back() & (HWY_SCALAR | HWY_EMU128), 0) << "the portable target is missing";
  for (const auto target : targets) {
    SCOPED_TRACE(hwy::TargetName(target));
    hwy::SetSupportedTargetsForTest(target);
    check();
  }
  hwy::SetSupportedTargetsForTest(0);
}

}  // namespace meant::testing
