#include "meant/pretrained/whisper/log_mel.h"

#include <gtest/gtest.h>

#include "meant/base/json_document.h"
#include "support/files.h"
#include "support/sweep.h"

namespace meant::testing {
namespace {

using whisper::LogMel;

TEST(LogMel, EqualsTransformersAtTheEdgesInTheSoundAndInThePadding) {
  const JsonDocument references(SourcePath("tests/pretrained/whisper/stored/log_mel.json"));
  ASSERT_FALSE(references.root().is_unset());
  for (const JsonValue& one : references.root().Items()) {
    const std::vector<JsonValue> values = one["values"].Items();
    const int samples = one["samples"].Int(0, 1000000);
    const int frames = std::min(samples / LogMel::kHop + 4, LogMel::kWindowFrames);
    const Matrix features = LogMel(Size(values)).Compute(Sweep(samples), frames);
    const float* row = features.Row(one["frame"].Int(0, frames - 1));
    for (int band = 0; band < Size(values); ++band) {
      ASSERT_NEAR(row[band], values[band].Number(), 1e-3) << samples << " samples, band " << band;
    }
  }
}

TEST(LogMel, GivesSilenceTheFloor) {
  const Matrix features = LogMel(80).Compute({}, 3);
  ASSERT_EQ(features.rows(), 3);
  for (const float value : Span<const float>(features)) EXPECT_FLOAT_EQ(value, (-10 + 4) / 4.0F);
}

}  // namespace
}  // namespace meant::testing
