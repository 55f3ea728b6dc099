#include "meant/recogniser/candidate.h"

#include <algorithm>

#include "meant/base/span.h"

namespace meant {
namespace {

bool IsEchoOf(const Sentence& first, const Sentence& other) {
  if (other.size() <= first.size() || !std::equal(first.begin(), first.end(), other.begin()))
    return false;
  const auto repeats = std::count_if(other.begin() + Size(first), other.end(), [&](auto& word) {
    return std::count(first.begin(), first.end(), word) > 0;
  });
  return 2 * repeats > Size(other) - Size(first);
}

}  // namespace

void DropEchoes(std::vector<Candidate>& candidates) {
  std::vector<Candidate> kept;
  for (Candidate& each : candidates) {
    if (Every(kept,
              [&](const Candidate& likelier) { return !IsEchoOf(likelier.words, each.words); }))
      kept.push_back(std::move(each));
  }
  candidates = std::move(kept);
}

}  // namespace meant
