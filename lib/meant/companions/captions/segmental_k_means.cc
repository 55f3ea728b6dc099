#include "meant/companions/captions/segmental_k_means.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

/// A frame that a state holds.
struct Sample {
  const float* features;
  int pdf;
  bool leaves;
};

class SegmentalTrainer {
 public:
  SegmentalTrainer(std::vector<SegmentedSpeech> speech, const SegmentalOptions& options,
                   CaptionModel& model)
      : shape_(options.map), model_(model), has_map_(model.phones.size()) {
    for (SegmentedSpeech& each : speech) alignments_.push_back(std::move(each.alignment));
    model.chains = PhoneChains::FromDurations(alignments_, model.phones.size(), options.most_links);
    for (int n = 0; n < Size(speech); ++n) {
      features_.push_back(ContextVectors(std::exchange(speech[n].cepstra, {}), model.context));
      transcripts_.push_back(model.chains.Expand(speech[n].transcript));
      alignments_[n] = model.chains.Expand(alignments_[n]);
    }

    const int links = model.chains.num_links();
    model.hmms = {links, ContextTree::Monophone(links),
                  std::vector<float>(ContextTree::Root(links, 0))};
    // In units of the frames' own spread within a state.
    constexpr float kKernelWidth = 1;
    model.codebooks = {std::vector(model.phones.size() - kSilence,
                                   Matrix(shape_.size(), model.context.dimension())),
                       kKernelWidth,
                       {}};
    const std::vector<float> even(shape_.size(), 1 / static_cast<float>(shape_.size()));
    for (const Phone link : model.hmms.PhonesOfPdfs()) {
      model.codebooks.mixtures.push_back({model.chains.Owner(link) - kSilence, even});
    }
    EstimateScales();
  }

  /// Returns the log-likelihood of a frame.
  double Estimate() {
    const std::vector<std::vector<Sample>> samples = SamplesByPhone();
    EstimateDurations(samples);
    const std::vector<double> parts = ParallelMap(Size(samples), [&](Phone phone) {
      return samples[phone].empty()
                 ? 0
                 : model_.priors[phone] * EstimateDensities(phone, samples[phone]);
    });
    return std::accumulate(parts.begin(), parts.end(), 0.0);
  }

  void Segment() {
    const PackedCodebooks packed(model_.codebooks);
    ParallelFor(Size(features_), [&](int n) {
      SemiContinuousScorer scorer(packed, features_[n]);
      // Speech that is too quick for the chains keeps the segmentation that it had.
      if (auto aligned = Align(model_.hmms, transcripts_[n], scorer))
        alignments_[n] = std::move(aligned->states);
    });
  }

 private:
  std::vector<std::vector<Sample>> SamplesByPhone() const {
    std::vector<std::vector<Sample>> samples(model_.phones.size());
    for (int n = 0; n < Size(features_); ++n) {
      for (const Occupancy& at : Occupancies(alignments_[n], model_.hmms)) {
        const Phone phone = model_.codebooks.mixtures[at.pdf].codebook + kSilence;
        samples[phone].push_back({features_[n].Row(at.frame), at.pdf, at.leaving > 0});
      }
    }
    return samples;
  }

  /// Gives every dimension a variance of one within the states.
  void EstimateScales() {
    constexpr double kLeastVariance = 1e-4;
    const int dim = model_.context.dimension();
    DoubleMatrix sums(model_.hmms.num_pdfs(), dim);
    std::vector<double> squares(dim), counts(sums.rows());
    for (const std::vector<Sample>& samples : SamplesByPhone()) {
      for (const auto& [frame, pdf, leaves] : samples) {
        ++counts[pdf];
        for (int i = 0; i < dim; ++i) {
          sums(pdf, i) += frame[i];
          squares[i] += double{frame[i]} * frame[i];
        }
      }
    }
    const double frames = std::accumulate(counts.begin(), counts.end(), 0.0);
    model_.scales.resize(dim);
    for (int i = 0; i < dim; ++i) {
      for (int pdf = 0; pdf < sums.rows(); ++pdf)
        squares[i] -= sums(pdf, i) * sums(pdf, i) / std::max(counts[pdf], 1.0);
      model_.scales[i] =
          static_cast<float>(1 / std::sqrt(std::max(squares[i] / frames, kLeastVariance)));
    }
    for (Matrix& features : features_) features = ScaleColumns(std::move(features), model_.scales);
  }

  void EstimateDurations(const std::vector<std::vector<Sample>>& samples) {
    // Each state starts with one stay and one departure, so that neither is impossible.
    std::vector<double> frames(model_.hmms.num_pdfs(), 2), stays(frames.size(), 1);
    double total = 0;
    for (const std::vector<Sample>& own : samples) {
      total += Size(own);
      for (const Sample& sample : own) {
        ++frames[sample.pdf];
        stays[sample.pdf] += sample.leaves ? 0 : 1;
      }
    }
    for (int pdf = 0; pdf < Size(frames); ++pdf)
      model_.hmms.stay_probabilities[pdf] =
          std::min(static_cast<float>(stays[pdf] / frames[pdf]), 0.999F);
    model_.priors.clear();
    for (const std::vector<Sample>& own : samples)
      model_.priors.push_back(static_cast<float>(Size(own) / total));
  }

  /// Returns the log-likelihood of one of the phone's frames.
  double EstimateDensities(Phone phone, const std::vector<Sample>& samples) {
    constexpr int kEnoughFramesPerKernel = 200;
    const int size = shape_.size();
    Matrix points(std::min(Size(samples), kEnoughFramesPerKernel * size),
                  model_.context.dimension());
    std::vector<int> pdfs(points.rows());
    for (int n = 0; n < points.rows(); ++n) {
      const Sample& sample = samples[n * samples.size() / pdfs.size()];
      std::copy_n(sample.features, points.cols(), points.Row(n));
      pdfs[n] = sample.pdf;
    }
    Matrix& map = model_.codebooks.centres[phone - kSilence];
    map = has_map_[phone] != 0 ? RefineMap(points, shape_, map) : TrainMap(points, shape_);
    has_map_[phone] = 1;
    return EstimateWeights(phone, points, pdfs);
  }

  /// By a few steps of EM from even weights. More would fit the weights to too few frames.
  double EstimateWeights(Phone phone, const Matrix& points, const std::vector<int>& pdfs) {
    constexpr int kSteps = 4;
    // Spread over all the kernels, so that no weight is zero.
    constexpr float kEvenFrames = 2;
    const int size = shape_.size();
    const PackedKernels kernels(model_.Codebook(phone), model_.codebooks.width);
    Matrix shares(points.rows(), kernels.padded_size());
    std::vector<float> log_sums(points.rows());
    kernels.Shares(points, shares.data(), log_sums.data());

    const std::set<int> states(pdfs.begin(), pdfs.end());
    const auto weights = [&](int pdf) { return model_.codebooks.mixtures[pdf].weights.data(); };
    const auto density = [&](int n) { return Dot(weights(pdfs[n]), shares.Row(n), size); };
    const float even = 1 / static_cast<float>(size);
    for (const int pdf : states) std::fill_n(weights(pdf), size, even);
    for (int step = 0; step < kSteps; ++step) {
      Matrix sums(model_.hmms.num_pdfs(), size);
      for (int n = 0; n < points.rows(); ++n) {
        const float scale = 1 / density(n);
        for (int k = 0; k < size; ++k) sums(pdfs[n], k) += scale * shares(n, k);
      }
      for (const int pdf : states) {
        float* own = weights(pdf);
        const float frames = Dot(own, sums.Row(pdf), size) + kEvenFrames;
        for (int k = 0; k < size; ++k)
          own[k] = (own[k] * sums(pdf, k) + kEvenFrames * even) / frames;
      }
    }
    double sum = 0;
    for (int n = 0; n < points.rows(); ++n) sum += log_sums[n] + std::log(density(n));
    return sum / points.rows();
  }

  MapShape shape_;
  CaptionModel& model_;
  // One of each for every recording. The last two are over links, not phones.
  std::vector<Matrix> features_;
  std::vector<StaticGraph> transcripts_;
  std::vector<Alignment> alignments_;
  /// By phone.
  std::vector<char> has_map_;
};

}  // namespace

std::vector<double> TrainBySegmentalKMeans(std::vector<SegmentedSpeech> speech,
                                           const SegmentalOptions& options, CaptionModel& model,
                                           Reporter& reporter) {
  SegmentalTrainer trainer(std::move(speech), options, model);
  ProgressCounter progress(reporter, "segmental k-means, pass", options.passes);
  std::vector<double> log_likelihoods{trainer.Estimate()};
  for (int pass = 0; pass < options.passes; ++pass) {
    trainer.Segment();
    log_likelihoods.push_back(trainer.Estimate());
    progress.Step();
  }
  return log_likelihoods;
}

}  // namespace meant
