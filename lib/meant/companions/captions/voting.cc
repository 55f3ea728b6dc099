#include "meant/companions/captions/voting.h"

#include <algorithm>

#include "meant/base/matrix.h"
#include "meant/base/span.h"

namespace meant {

std::vector<TimedPhone> Vote(const std::vector<std::vector<TimedPhone>>& ballots, int num_phones,
                             double change_cost) {
  if (Size(ballots) == 1) return ballots[0];
  int frames = 0;
  for (const auto& ballot : ballots)
    frames = std::max(frames, ballot.empty() ? 0 : ballot.back().end);
  if (frames == 0) return {};

  constexpr double kTieBreak = 1e-6;
  DoubleMatrix totals(frames, num_phones);
  for (int n = 0; n < Size(ballots); ++n) {
    for (const auto& [phone, start, end] : ballots[n]) {
      for (int t = start; t < end; ++t) totals(t, phone) += 1 + kTieBreak / (1 + n);
    }
  }
  const auto leader = [&](int t) {
    const double* row = totals.Row(t);
    return static_cast<Phone>(std::max_element(row + kSilence, row + num_phones) - row);
  };
  const auto after_change = [&](int t) {
    return totals(t, leader(t)) - change_cost * Size(ballots);
  };
  // Viterbi, in place: each frame's votes become the best total of a path that ends in the phone.
  for (int t = 1; t < frames; ++t) {
    const double changed = after_change(t - 1);
    for (Phone phone = kSilence; phone < num_phones; ++phone)
      totals(t, phone) += std::max(totals(t - 1, phone), changed);
  }
  std::vector<TimedPhone> phones{{leader(frames - 1), 0, frames}};
  for (int t = frames - 1; t > 0; --t) {
    if (totals(t - 1, phones.back().phone) >= after_change(t - 1)) continue;
    phones.back().start = t;
    phones.push_back({leader(t - 1), 0, t});
  }
  std::reverse(phones.begin(), phones.end());
  return phones;
}

}  // namespace meant
