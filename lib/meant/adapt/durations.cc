#include "meant/adapt/durations.h"

#include <algorithm>

namespace meant {
namespace {

struct Pace {
  double observed = 0;
  double expected = 0;

  /// How many times longer than the model expects, drawn towards `usual`.
  double Stretch(double usual) const {
    constexpr double kPriorFrames = 40;
    return (observed + kPriorFrames * usual) / (expected + kPriorFrames);
  }
};

}  // namespace

std::vector<float> AdaptStays(const HmmSet& hmms, const std::vector<Alignment>& alignments) {
  Pace speech;
  std::vector<Pace> phones(hmms.num_phones);
  for (const Alignment& alignment : alignments) {
    for (int i = 0; i < Size(alignment); ++i) {
      const auto pdfs = hmms.Pdfs(TriphoneAt(alignment, i));
      for (int state = 0; state < kHmmStates; ++state) {
        phones[alignment[i].phone].observed += alignment[i].frames[state];
        phones[alignment[i].phone].expected += 1 / (1 - hmms.stay_probabilities[pdfs[state]]);
      }
    }
  }
  for (Phone phone = kFirstSpeechPhone; phone < hmms.num_phones; ++phone) {
    speech.observed += phones[phone].observed;
    speech.expected += phones[phone].expected;
  }
  std::vector<float> stays = hmms.stay_probabilities;
  const std::vector<Phone> phone_of_pdf = hmms.PhonesOfPdfs();
  for (int pdf = 0; pdf < Size(stays); ++pdf) {
    const Phone phone = phone_of_pdf[pdf];
    const double stretch = phones[phone].Stretch(phone == kSilence ? 1 : speech.Stretch(1));
    stays[pdf] = static_cast<float>(std::clamp(1 - (1 - stays[pdf]) / stretch, 0.05, 0.99));
  }
  return stays;
}

}  // namespace meant
