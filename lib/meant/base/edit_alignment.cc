#include "meant/base/edit_alignment.h"

#include <algorithm>
#include <cstdint>
#include <utility>

#include "meant/base/matrix.h"

namespace meant {

std::vector<Edit> AlignSequences(int reference_length, int hypothesis_length,
                                 const EditCosts& costs) {
  enum class Move : std::uint8_t { kPair, kInsertion, kDeletion };
  BasicMatrix<Move> moves(reference_length + 1, hypothesis_length + 1, Move::kInsertion);
  std::vector<double> row(hypothesis_length + 1);
  for (int j = 1; j <= hypothesis_length; ++j) row[j] = row[j - 1] + costs.insertion;

  for (int i = 1; i <= reference_length; ++i) {
    double diagonal = std::exchange(row[0], row[0] + costs.deletion);
    moves(i, 0) = Move::kDeletion;
    for (int j = 1; j <= hypothesis_length; ++j) {
      // On equal costs, the order of Move decides.
      const auto [cost, move] =
          std::min({std::pair(diagonal + costs.pair(i - 1, j - 1), Move::kPair),
                    std::pair(row[j - 1] + costs.insertion, Move::kInsertion),
                    std::pair(row[j] + costs.deletion, Move::kDeletion)});
      diagonal = std::exchange(row[j], cost);
      moves(i, j) = move;
    }
  }

  std::vector<Edit> edits;
  for (int i = reference_length, j = hypothesis_length; i > 0 || j > 0;) {
    const Move move = moves(i, j);
    edits.push_back(
        {move == Move::kInsertion ? Edit::kGap : --i, move == Move::kDeletion ? Edit::kGap : --j});
  }
  std::reverse(edits.begin(), edits.end());
  return edits;
}

}  // namespace meant
