#pragma once

#include "meant/nnet/tensor.h"

namespace meant::nnet {

/// Enough work to be worth handing to another thread.
constexpr int kRowsAtOnce = 24;

template <typename Work>
void ForEachRow(int rows, const Work& work) {
  ForEachPart(rows, kRowsAtOnce, [&](int first, int count) {
    for (int row = first; row < first + count; ++row) work(row);
  });
}

}  // namespace meant::nnet
