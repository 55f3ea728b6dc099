// What enrolment expects of `best` on new speech.
#pragma once

#include <string>
#include <vector>

#include "meant/profile/calibration.h"

namespace meant {

struct WerEstimate {
  Calibration calibration{};
  /// The words that it was tried on. With none, nothing is known of the errors.
  int words = 0;
  /// Word errors in %, up to 100, and where nine in ten tests of that size would fall.
  float errors = 0;
  float low = 0;
  float high = 100;
  /// The texts on which it did worst, the worst first.
  std::vector<std::string> hardest{};

  /// With `knows_no_other_words` than those of the attempts, new sentences will hold some that it
  /// cannot get right.
  static WerEstimate From(const std::vector<Attempt>& attempts, const Curves& defaults,
                          bool knows_no_other_words = false);

  /// Sets the errors to expect from those of some texts, each of which fails by itself.
  void Forecast(const std::vector<ErrorCounts>& texts);

  void Write(BinaryWriter& out) const;
  /// What follows a calibration.
  static WerEstimate Read(const Calibration& calibration, BinaryReader& in);
};

}  // namespace meant
