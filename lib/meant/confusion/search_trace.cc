#include "meant/confusion/search_trace.h"

#include <cstdint>
#include <queue>
#include <unordered_map>
#include <unordered_set>

namespace meant {
namespace {

/// Numbers word strings that grow to the left. 0 is the empty one.
class Suffixes {
 public:
  int Prepend(Word word, int suffix) {
    if (word == kNoWord) return suffix;
    const auto [found, is_new] = numbers_.try_emplace(PairKey(suffix, word), Size(links_));
    if (is_new) links_.push_back({word, suffix});
    return found->second;
  }
  std::vector<Word> Words(int suffix) const {
    std::vector<Word> words;
    for (; suffix != 0; suffix = links_[suffix].rest) words.push_back(links_[suffix].word);
    return words;
  }

 private:
  struct Link {
    Word word;
    int rest;
  };
  std::vector<Link> links_{1};
  std::unordered_map<std::uint64_t, int> numbers_;
};

/// A path from a hypothesis to the end.
struct Tail {
  /// How much worse its best completion is than the best path of all.
  double excess;
  int hypothesis;
  int suffix;
  double acoustic_cost;
  double confusion_cost;
  double grammar_cost;

  /// Among equals the one nearest the start goes first, or homophones would all advance together.
  bool operator<(const Tail& other) const {
    return excess != other.excess ? excess > other.excess : hypothesis > other.hypothesis;
  }
};

}  // namespace

// A* from the end backwards, with the forward scores as an exact heuristic. Only the first tail to
// reach a hypothesis with given words goes on, so other alignments of those words cost nothing.
std::vector<Correction> SearchTrace::BestPaths(int end, int count,
                                               const CorrectionOptions& options) const {
  std::vector<Correction> paths;
  Suffixes suffixes;
  std::unordered_set<std::uint64_t> visited;
  std::priority_queue<Tail> tails;
  tails.push({0, end, 0, 0, 0, 0});
  while (!tails.empty() && Size(paths) < count) {
    const Tail tail = tails.top();
    tails.pop();
    if (!visited.insert(PairKey(tail.hypothesis, tail.suffix)).second) continue;
    if (tail.hypothesis == 0) {
      paths.push_back({suffixes.Words(tail.suffix), 0, tail.acoustic_cost, tail.confusion_cost,
                       tail.grammar_cost});
      Correction& path = paths.back();
      path.cost = options.acoustic_scale * path.acoustic_cost +
                  options.confusion_scale * path.confusion_cost + path.grammar_cost +
                  double{options.word_penalty} * Size(path.words);
    }
    const Entry& best = best_[tail.hypothesis];
    for (const Entry* entry = &best; entry != nullptr;
         entry = entry->next == kNone ? nullptr : &others_[entry->next]) {
      const Step& step = entry->step;
      if (step.from == kNone) continue;
      tails.push({tail.excess + (step.score - best.step.score), step.from,
                  suffixes.Prepend(step.word, tail.suffix), tail.acoustic_cost + step.acoustic_cost,
                  tail.confusion_cost + step.confusion_cost,
                  tail.grammar_cost + step.grammar_cost});
    }
  }
  return paths;
}

}  // namespace meant
