#include "meant/hmm/adapt/map.h"

#include <algorithm>
#include <numeric>

namespace meant {
namespace {

/// Moves the means of each class together, towards the frames that the class accounts for.
void Shift(const GmmStats& stats, const std::vector<int>& classes, double prior_frames,
           Matrix& means) {
  std::vector<double> frames(means.rows() + kSilence);
  DoubleMatrix residuals(Size(frames), means.cols());
  for (int g = 0; g < means.rows(); ++g) {
    if (stats.frames[g] == 0) continue;
    frames[classes[g]] += stats.frames[g];
    for (int i = 0; i < means.cols(); ++i) {
      residuals(classes[g], i) += stats.sums(g, i) - stats.frames[g] * means(g, i);
    }
  }
  for (int g = 0; g < means.rows(); ++g) {
    const double scale = 1 / (frames[classes[g]] + prior_frames);
    for (int i = 0; i < means.cols(); ++i) {
      means(g, i) += static_cast<float>(scale * residuals(classes[g], i));
    }
  }
}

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

Matrix EstimateMapMeans(const HmmSet& hmms, const GmmSet& gmms, const GmmStats& stats,
                        const MapOptions& options) {
  const auto by_gaussian = [&](const std::vector<int>& by_pdf) {
    std::vector<int> classes;
    for (int pdf = 0; pdf < gmms.num_pdfs(); ++pdf)
      classes.resize(gmms.firsts[pdf + 1], by_pdf[pdf]);
    return classes;
  };
  std::vector<int> numbers(gmms.num_gaussians());
  std::iota(numbers.begin(), numbers.end(), 0);
  Matrix means = gmms.means;
  Shift(stats, by_gaussian(hmms.PhonesOfPdfs()), options.phone_frames, means);
  Shift(stats, by_gaussian(hmms.RootsOfPdfs()), options.state_frames, means);
  if (hmms.has_context()) Shift(stats, by_gaussian(numbers), options.pdf_frames, means);
  Shift(stats, numbers, options.gaussian_frames, means);
  return means;
}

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
