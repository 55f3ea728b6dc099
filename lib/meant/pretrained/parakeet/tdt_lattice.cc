#include "meant/pretrained/parakeet/tdt_lattice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <utility>

#include "meant/base/log_add.h"
#include "meant/base/parallel.h"
#include "meant/nnet/kernels.h"

namespace meant::parakeet {
namespace {

constexpr float kImpossible = -HUGE_VALF;

float LogSum(float a, float b) { return static_cast<float>(LogAdd(a, b)); }

}  // namespace

TdtLattice::TdtLattice(PrefixTree& tree, const std::vector<std::vector<int>>& sentences, float beam)
    : tree_(tree) {
  AddRow(PrefixTree::kRoot, -1, -1);
  rows_[0].forward[0] = rows_[0].best[0].log_probability = 0;
  std::vector<std::vector<int>> by_depth{{0}};
  std::map<int, int> row_of_node;
  for (const std::vector<int>& labels : sentences) {
    by_depth.resize(std::max(by_depth.size(), labels.size() + 1));
    int row = 0;
    for (int depth = 0; depth < Size(labels); ++depth) {
      const auto [entry, is_new] =
          row_of_node.try_emplace(tree.Child(rows_[row].node, labels[depth]), Size(rows_));
      if (is_new) by_depth[depth + 1].push_back(AddRow(entry->first, row, labels[depth]));
      row = entry->second;
    }
    rows_[ends_.emplace_back(row)].is_end = true;
  }
  for (const std::vector<int>& rows : by_depth) Advance(rows, beam);
}

int TdtLattice::AddRow(int node, int parent, int label) {
  const int frames = tree_.frames();
  const std::vector<float> nothing(frames, kImpossible);
  if (parent >= 0) rows_[parent].children.push_back(Size(rows_));
  rows_.push_back({node,
                   parent,
                   label,
                   {},
                   false,
                   std::vector(frames + 1, kImpossible),
                   std::vector<Step>(frames + 1, {kImpossible}),
                   nothing,
                   nothing,
                   Matrix(frames, tree_.transducer().durations, kImpossible)});
  return Size(rows_) - 1;
}

void TdtLattice::Advance(const std::vector<int>& rows, float beam) {
  // Which frames matter is known only from those before, but a product of one row is slow.
  constexpr int kFramesAtOnce = 3;
  const int frames = tree_.frames();
  std::vector<int> next(rows.size());
  const std::vector<float> floors =
      MapEach(rows, [&](int row) { return rows_[row].forward[ArgMax(rows_[row].forward)] - beam; });
  while (true) {
    ThrowIfCancelled();
    std::vector<PrefixTree::Cell> cells;
    std::vector<int> owners;
    for (int n = 0; n < Size(rows); ++n) {
      const Row& row = rows_[rows[n]];
      // A sentence must reach the end, whatever that costs.
      const auto is_live = [&](int frame) {
        return row.forward[frame] > floors[n] || (row.is_end && frame >= ArgMax(row.forward));
      };
      while (next[n] < frames && !is_live(next[n])) ++next[n];
      for (const int last = std::min(frames, next[n] + kFramesAtOnce); next[n] < last; ++next[n]) {
        cells.push_back({next[n], row.node});
        owners.push_back(rows[n]);
      }
    }
    if (cells.empty()) return;
    const nnet::Tensor scores = tree_.LogProbabilities(tree_.Hidden(cells));
    for (int n = 0; n < Size(cells); ++n) Leave(owners[n], cells[n].frame, scores.Row(n));
  }
}

void TdtLattice::Leave(int row, int frame, const float* scores) {
  const int blank = tree_.transducer().blank(), frames = tree_.frames();
  Row& from = rows_[row];
  from.of_blank[frame] = scores[blank];
  std::copy_n(scores + blank + 1, from.of_duration.cols(), from.of_duration.Row(frame));
  const auto arrive = [&](Row& to, int duration, float of_symbol) {
    const float step = of_symbol + from.of_duration(frame, duration);
    to.forward[frame + duration] = LogSum(to.forward[frame + duration], from.forward[frame] + step);
    const float likeliest = from.best[frame].log_probability + step;
    if (likeliest > to.best[frame + duration].log_probability)
      to.best[frame + duration] = {likeliest, frame, &to != &from};
  };
  for (int duration = 0; duration < from.of_duration.cols() && frame + duration <= frames;
       ++duration) {
    if (duration > 0) arrive(from, duration, scores[blank]);
    if (frame + duration == frames) break;
    for (const int child : from.children)
      arrive(rows_[child], duration, rows_[child].of_label[frame] = scores[rows_[child].label]);
  }
}

std::vector<TdtLattice::Emission> TdtLattice::BestPath(int sentence) const {
  std::vector<Emission> path;
  for (int row = ends_[sentence], frame = tree_.frames(); row != 0;) {
    const Step& step = rows_[row].best[frame];
    // No path leads here only if the network gave what is not a number.
    if (step.is_label || !(step.log_probability > kImpossible)) {
      path.push_back({step.from, frame - step.from, rows_[row].of_label[step.from]});
      row = rows_[row].parent;
    }
    frame = step.from;
  }
  return {path.rbegin(), path.rend()};
}

void TdtLattice::AddGradient(int sentence, float weight, nnet::Linear& head,
                             float* d_frames) const {
  constexpr float kNegligible = 1e-6F;
  const int blank = tree_.transducer().blank(), frames = tree_.frames(),
            durations = tree_.transducer().durations;
  const auto whole = static_cast<float>(LogProbability(sentence));
  // Of getting to the end from each frame: in this row, and in the next one of the sentence.
  std::vector<float> backward(frames + 1, kImpossible), after = backward;
  backward.back() = 0;
  for (int index = ends_[sentence], next = -1; index >= 0;
       next = std::exchange(index, rows_[index].parent)) {
    const Row& row = rows_[index];
    std::vector<PrefixTree::Cell> cells;
    // For each cell, the share of the paths that leave it by the blank and by the label, for each
    // duration.
    std::vector<Matrix> leaving;
    for (int frame = frames - 1; frame >= 0; --frame) {
      Matrix shares(2, durations);
      for (int duration = 0; duration < durations && frame + duration <= frames; ++duration) {
        const bool may_write = next >= 0 && frame + duration < frames;
        const std::array ways{
            duration > 0 ? row.of_blank[frame] + backward[frame + duration] : kImpossible,
            may_write ? rows_[next].of_label[frame] + after[frame + duration] : kImpossible};
        for (int way = 0; way < Size(ways); ++way) {
          const float rest = ways[way] + row.of_duration(frame, duration);
          backward[frame] = LogSum(backward[frame], rest);
          shares(way, duration) = std::exp(row.forward[frame] + rest - whole);
        }
      }
      if (!(std::exp(row.forward[frame] + backward[frame] - whole) > kNegligible)) continue;
      cells.push_back({frame, row.node});
      leaving.push_back(std::move(shares));
    }
    after = std::exchange(backward, std::vector(frames + 1, kImpossible));
    if (cells.empty()) continue;

    const nnet::Tensor hidden = tree_.Hidden(cells);
    nnet::Tensor d_logits = tree_.LogProbabilities(hidden), d_hidden;
    for (int n = 0; n < Size(cells); ++n) {
      float* out = d_logits.Row(n);
      const float occupancy = std::reduce(leaving[n].data(), leaving[n].data() + leaving[n].size());
      nnet::ExpRow(out, occupancy, d_logits.cols());
      for (int duration = 0; duration < durations; ++duration) {
        out[blank] -= leaving[n](0, duration);
        if (next >= 0) out[rows_[next].label] -= leaving[n](1, duration);
        out[blank + 1 + duration] -= leaving[n](0, duration) + leaving[n](1, duration);
      }
    }
    head.Backward(hidden, d_logits, d_hidden);
    for (int n = 0; n < Size(cells); ++n) {
      float* out = d_frames + std::ptrdiff_t{cells[n].frame} * hidden.cols();
      for (int i = 0; i < hidden.cols(); ++i)
        out[i] += hidden.Row(n)[i] > 0 ? weight * d_hidden.Row(n)[i] : 0;
    }
  }
}

}  // namespace meant::parakeet
