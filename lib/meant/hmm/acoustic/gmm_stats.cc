#include "meant/hmm/acoustic/gmm_stats.h"

namespace meant {

GmmStats::GmmStats(const GmmSet& gmms)
    : frames(gmms.num_gaussians()),
      sums(gmms.num_gaussians(), gmms.dimension()),
      squares(gmms.num_gaussians(), gmms.dimension()),
      visits(gmms.num_pdfs()) {}

void GmmStats::Add(const PackedGmms& gmms, const std::vector<Occupancy>& occupancies,
                   const Matrix& scored, const Matrix& features) {
  std::vector<float> shares;
  const int dim = features.cols();
  for (const auto& [frame, pdf, weight, leaving] : occupancies) {
    log_likelihood += weight * gmms.Posteriors(pdf, scored.Row(frame), shares);
    total_frames += weight;
    visits[pdf] += leaving;
    const float* x = features.Row(frame);
    for (int i = 0; i < Size(shares); ++i) {
      if (shares[i] < kLeastShare) continue;
      const int g = gmms.firsts[pdf] + i;
      const double share = weight * shares[i];
      frames[g] += share;
      double* sum = sums.Row(g);
      double* square = squares.Row(g);
      for (int k = 0; k < dim; ++k) {
        const double weighted = share * x[k];
        sum[k] += weighted;
        square[k] += weighted * x[k];
      }
    }
  }
}

GmmStats& GmmStats::operator+=(const GmmStats& other) {
  for (int g = 0; g < Size(frames); ++g) frames[g] += other.frames[g];
  for (int pdf = 0; pdf < Size(visits); ++pdf) visits[pdf] += other.visits[pdf];
  sums += other.sums;
  squares += other.squares;
  total_frames += other.total_frames;
  log_likelihood += other.log_likelihood;
  return *this;
}

}  // namespace meant
