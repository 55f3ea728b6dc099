#include "meant/train/phone_bigram.h"

#include <cmath>
#include <numeric>

namespace meant {

Matrix EstimatePhoneBigram(const Workers& workers, int num_phones) {
  DoubleMatrix counts(num_phones, num_phones, 0.5);
  workers.ForEachUtterance([&](const Shard::Utterance& utterance) {
    Phone before = kNoPhone;
    for (const AlignedPhone& aligned : utterance.alignment) {
      ++counts(before, aligned.phone);
      before = aligned.phone;
    }
    ++counts(before, kNoPhone);
  });
  // Atypical speakers make sequences that the training text never does, so none may be very dear.
  constexpr double kEvenShare = 0.1;
  Matrix costs(num_phones, num_phones);
  for (Phone before = 0; before < num_phones; ++before) {
    const double total = std::accumulate(counts.Row(before), counts.Row(before) + num_phones, 0.0);
    for (Phone after = 0; after < num_phones; ++after) {
      costs(before, after) = static_cast<float>(
          -std::log((1 - kEvenShare) * counts(before, after) / total + kEvenShare / num_phones));
    }
  }
  return costs;
}

}  // namespace meant
