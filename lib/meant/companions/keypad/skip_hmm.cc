#include "meant/companions/keypad/skip_hmm.h"

#include <cmath>

#include "meant/base/log_add.h"

namespace meant {
namespace {

constexpr int kLast = kHmmStates - 1;

Transitions Logs(Transitions transitions) {
  for (auto& row : transitions) {
    for (float& value : row) value = std::log(value);
  }
  return transitions;
}

/// log p(the frames up to this one, this state).
DoubleMatrix Forward(const Transitions& logs, const Matrix& costs) {
  DoubleMatrix forward(costs.rows(), kHmmStates, -HUGE_VAL);
  forward(0, 0) = -costs(0, 0);
  for (int t = 1; t < costs.rows(); ++t) {
    for (int to = 0; to < kHmmStates; ++to) {
      double sum = -HUGE_VAL;
      for (int from = 0; from <= to; ++from)
        sum = LogAdd(sum, forward(t - 1, from) + logs[from][to]);
      forward(t, to) = sum - costs(t, to);
    }
  }
  return forward;
}

}  // namespace

Matrix StateCosts(FrameScorer& scorer, int first_pdf) {
  Matrix costs(scorer.num_frames(), kHmmStates);
  FrameCosts cost_of(scorer);
  for (int t = 0; t < costs.rows(); ++t) {
    for (int state = 0; state < kHmmStates; ++state)
      costs(t, state) = cost_of(t, first_pdf + state);
  }
  return costs;
}

double SkipLogLikelihood(const Transitions& transitions, const Matrix& costs) {
  return Forward(Logs(transitions), costs)(costs.rows() - 1, kLast);
}

SkipPosteriors SkipForwardBackward(const Transitions& transitions, const Matrix& costs) {
  const Transitions logs = Logs(transitions);
  const DoubleMatrix forward = Forward(logs, costs);
  const int last = costs.rows() - 1;
  SkipPosteriors result{forward(last, kLast), Matrix(costs.rows(), kHmmStates),
                        DoubleMatrix(kHmmStates, kHmmStates)};
  // Each state hands its posterior back to those that led to it, in proportion to what they gave.
  result.states(last, kLast) = 1;
  for (int t = last; t > 0; --t) {
    for (int to = 0; to < kHmmStates; ++to) {
      if (result.states(t, to) == 0) continue;
      const double arrived = forward(t, to) + costs(t, to);
      for (int from = 0; from <= to; ++from) {
        const double taken =
            result.states(t, to) * std::exp(forward(t - 1, from) + logs[from][to] - arrived);
        result.transitions(from, to) += taken;
        result.states(t - 1, from) += static_cast<float>(taken);
      }
    }
  }
  return result;
}

}  // namespace meant
