#include "meant/confusion/paper/smoothing.h"

#include <algorithm>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

/// Keeps the diagonal alive for a speaker who got nothing right, and its row for one who got
/// nearly everything right.
constexpr double kLeastAccuracy = 0.01;
constexpr double kAccuracyWithNoCounts = 0.5;

/// Most events are seen once, many with an anchor that is seen only then, and relative counts would
/// give them all of its probability. So each event gives up part of a count, and each anchor is
/// credited with a few plain occurrences.
constexpr double kEventDiscount = 0.5;
constexpr double kPlainAnchorPrior = 2;

/// A phone that was often intended and never heard is a steady habit, not a gap in the data, so the
/// overall accuracy counts for only this many occurrences of it.
constexpr double kUnseenDiagonalPrior = 2;

constexpr double kSiPriorPerCell = 0.1;
constexpr double kSiPriorOnDiagonal = 1;

double OverallAccuracy(const ConfusionCounts& counts) {
  double correct = 0;
  double total = 0;
  for (Phone intended = kFirstSpeechPhone; intended < counts.pairs.rows(); ++intended) {
    if (const auto diagonal = counts.phones.Diagonal(intended)) {
      correct += counts.pairs(intended, *diagonal);
      total += counts.RowTotal(intended);
    }
  }
  if (total == 0) return kAccuracyWithNoCounts;
  return std::clamp(correct / total, kLeastAccuracy, 1 - kLeastAccuracy);
}

/// One row of counts, and the row of probabilities that is being made from it.
class RowEstimate {
 public:
  RowEstimate(const ConfusionCounts& counts, Phone intended, DoubleMatrix& matrix)
      : counts_(counts.pairs.Row(intended), counts.pairs.cols()),
        row_(matrix.Row(intended), matrix.cols()),
        total_(counts.RowTotal(intended)),
        diagonal_(counts.phones.Diagonal(intended)) {
    for (Phone heard = 0; heard < Size(row_); ++heard) {
      if (heard != kSilence && heard != diagonal_ && counts_[heard] == 0) unseen_.push_back(heard);
    }
  }

  void RelativeCounts() {
    if (total_ == 0 && diagonal_) {
      row_[*diagonal_] = 1;
    } else {
      ShareOut(1);
    }
  }

  void BaseSmoothing(double accuracy, double unseen_share) {
    if (diagonal_ && counts_[*diagonal_] == 0) {
      accuracy *= kUnseenDiagonalPrior / (kUnseenDiagonalPrior + total_);
      ShareOut(1 - accuracy);
      row_[*diagonal_] = accuracy;
    } else {
      ShareOut(1);
    }
    if (unseen_.empty()) return;
    // With no phone of the same name, the one that is heard most stands in for it.
    double& donor = diagonal_ ? row_[*diagonal_] : *std::max_element(row_.begin(), row_.end());
    const double given = unseen_share * donor;
    donor -= given;
    SpreadOverUnseen(given);
  }

 private:
  /// By the counts, or evenly if there are none.
  void ShareOut(double mass) {
    if (total_ == 0) return SpreadOverUnseen(mass);
    for (Phone heard = 0; heard < Size(row_); ++heard) row_[heard] = mass * counts_[heard] / total_;
  }
  void SpreadOverUnseen(double mass) {
    for (const Phone heard : unseen_) row_[heard] += mass / Size(unseen_);
  }

  Span<const double> counts_;
  Span<double> row_;
  double total_;
  std::optional<Phone> diagonal_;
  std::vector<Phone> unseen_;
};

std::map<MultiPhoneEvent, double> EventShares(const ConfusionCounts& counts) {
  // One pair can anchor a run on each side, so its events may outnumber it.
  DoubleMatrix anchored = counts.phones.ZeroMatrix();
  for (const auto& [event, count] : counts.events) {
    anchored(event.anchor.intended, event.anchor.heard) += count;
  }
  std::map<MultiPhoneEvent, double> shares;
  for (const auto& [event, count] : counts.events) {
    if (count <= kEventDiscount) continue;
    const auto [intended, heard] = event.anchor;
    const double chances = std::max(counts.pairs(intended, heard), anchored(intended, heard));
    shares[event] = (count - kEventDiscount) / (chances + kPlainAnchorPrior);
  }
  return shares;
}

void LeanToIdentity(double share, ConfusionModel& model) {
  for (Phone intended = 0; intended < model.matrix.rows(); ++intended) {
    const std::optional<Phone> diagonal = model.phones.Diagonal(intended);
    if (!diagonal) continue;
    for (double& value : Span(model.matrix.Row(intended), model.matrix.cols())) value *= 1 - share;
    model.matrix(intended, *diagonal) += share;
  }
  for (auto& event : model.event_shares) event.second *= 1 - share;
}

}  // namespace

ConfusionModel Smooth(const ConfusionCounts& speaker, const DoubleMatrix& si,
                      const SmoothingOptions& options) {
  if (!(options.si_weight >= 0 && options.si_weight <= 1)) {
    throw InputError("the weight of the SI matrix must lie between 0 and 1");
  }
  for (const double share : {options.unseen_share, options.unseen_insertion_share}) {
    if (share >= 0 && share < 1) continue;
    throw InputError("the share for unseen confusions must be at least 0 and below 1");
  }
  ConfusionModel model{speaker.phones, speaker.phones.ZeroMatrix(), {}};
  DoubleMatrix& matrix = model.matrix;
  const double accuracy = OverallAccuracy(speaker);
  for (Phone intended = 0; intended < matrix.rows(); ++intended) {
    if (intended == kSilence) continue;
    RowEstimate row(speaker, intended, matrix);
    if (options.base_smoothing) {
      row.BaseSmoothing(
          accuracy, intended == kNoPhone ? options.unseen_insertion_share : options.unseen_share);
    } else {
      row.RelativeCounts();
    }
  }
  matrix(kSilence, kSilence) = 1;

  if (!si.empty()) {
    speaker.phones.RequireShape(si);
    for (std::size_t cell = 0; cell < matrix.size(); ++cell) {
      double& value = matrix.data()[cell];
      value = options.si_weight * si.data()[cell] + (1 - options.si_weight) * value;
    }
  }
  if (options.multi_phone_events) model.event_shares = EventShares(speaker);
  if (options.identity_share > 0) LeanToIdentity(options.identity_share, model);
  return model;
}

DoubleMatrix EstimateSiMatrix(const std::vector<PhonePair>& pairs, const ConfusionPhones& phones) {
  CountingOptions counting;
  counting.multi_phone_events = false;
  ConfusionCounts counts = CountConfusions(pairs, phones, {}, counting);
  for (Phone intended = 0; intended < phones.intended.size(); ++intended) {
    const std::optional<Phone> diagonal = phones.Diagonal(intended);
    for (Phone heard = 0; heard < phones.heard.size(); ++heard) {
      if (intended == kSilence || heard == kSilence) continue;
      counts.pairs(intended, heard) += heard == diagonal ? kSiPriorOnDiagonal : kSiPriorPerCell;
    }
  }
  SmoothingOptions smoothing;
  smoothing.base_smoothing = false;
  return Smooth(counts, {}, smoothing).matrix;
}

}  // namespace meant
