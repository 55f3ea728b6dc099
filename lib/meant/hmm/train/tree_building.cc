#include "meant/hmm/train/tree_building.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace meant {
namespace {

using Question = std::vector<std::uint8_t>;

/// Merges the two most alike groups of phones until one is left. Each group is a question.
void AddClusters(std::vector<Moments> groups, std::set<Question>& questions) {
  const int num_phones = Size(groups);
  std::vector<Question> members(num_phones, Question(num_phones));
  std::vector<Phone> alive;
  for (Phone phone = kSilence; phone < num_phones; ++phone) {
    members[phone][phone] = 1;
    questions.insert(members[phone]);
    if (groups[phone].frames > 0) alive.push_back(phone);
  }
  while (Size(alive) > 2) {
    std::tuple<double, Phone, Phone> nearest{HUGE_VAL, 0, 0};
    for (const Phone a : alive) {
      for (const Phone b : alive) {
        if (b >= a) break;
        Moments both = groups[a];
        both += groups[b];
        const double loss =
            groups[a].LogLikelihood() + groups[b].LogLikelihood() - both.LogLikelihood();
        nearest = std::min(nearest, {loss, a, b});
      }
    }
    const auto [loss, kept, merged] = nearest;
    groups[kept] += groups[merged];
    for (Phone phone = 0; phone < num_phones; ++phone)
      members[kept][phone] |= members[merged][phone];
    questions.insert(members[kept]);
    alive.erase(std::find(alive.begin(), alive.end(), merged));
  }
}

/// Clusters once for each state: a neighbour is heard by its near end as well as by its middle.
std::vector<Question> FindQuestions(const TreeStats& stats, int num_phones) {
  std::set<Question> questions;
  for (int state = 0; state < kHmmStates; ++state) {
    std::vector<Moments> phones(num_phones);
    for (const auto& [context, moments] : stats.contexts) {
      const int root = std::get<0>(context);
      if (root % kHmmStates == state) phones[kSilence + root / kHmmStates] += moments;
    }
    AddClusters(std::move(phones), questions);
  }
  return {questions.begin(), questions.end()};
}

struct Context {
  Phone left;
  Phone right;
  const Moments* moments;

  Phone Neighbour(ContextTree::Kind side) const {
    return side == ContextTree::kAskLeft ? left : right;
  }
};

/// A leaf, with the best way to split it.
struct Leaf {
  int node = 0;
  std::vector<Context> contexts;
  double gain = 0;
  ContextTree::Kind side = ContextTree::kLeaf;
  int question = 0;
};

void FindSplit(const std::vector<Question>& questions, double least_frames, Leaf& leaf) {
  for (const auto side : {ContextTree::kAskLeft, ContextTree::kAskRight}) {
    std::map<Phone, Moments> by_neighbour;
    Moments all;
    for (const Context& context : leaf.contexts) {
      by_neighbour[context.Neighbour(side)] += *context.moments;
      all += *context.moments;
    }
    if (all.frames < 2 * least_frames) return;
    const double unsplit = all.LogLikelihood();
    for (int question = 0; question < Size(questions); ++question) {
      std::array<Moments, 2> answers;
      for (const auto& [phone, moments] : by_neighbour)
        answers[questions[question][phone]] += moments;
      if (std::min(answers[0].frames, answers[1].frames) < least_frames) continue;
      const double gain = answers[0].LogLikelihood() + answers[1].LogLikelihood() - unsplit;
      if (gain > leaf.gain)
        std::tie(leaf.gain, leaf.side, leaf.question) = std::tuple(gain, side, question);
    }
  }
}

}  // namespace

void Moments::Add(const float* frame, int dim) {
  sums.resize(std::size_t{2} * dim);
  ++frames;
  for (int i = 0; i < dim; ++i) {
    sums[i] += frame[i];
    sums[dim + i] += frame[i] * frame[i];
  }
}

Moments& Moments::operator+=(const Moments& other) {
  sums.resize(std::max(sums.size(), other.sums.size()));
  frames += other.frames;
  for (int i = 0; i < Size(other.sums); ++i) sums[i] += other.sums[i];
  return *this;
}

double Moments::LogLikelihood() const {
  constexpr double kLeastVariance = 1e-3;
  const int dim = Size(sums) / 2;
  double determinant = 1;
  for (int i = 0; i < dim; ++i) {
    const double mean = sums[i] / frames;
    determinant *= std::max(kLeastVariance, sums[dim + i] / frames - mean * mean);
  }
  return -frames / 2 * std::log(determinant);
}

void TreeStats::Add(const Alignment& alignment, const Matrix& features) {
  int frame = 0;
  for (int i = 0; i < Size(alignment); ++i) {
    const auto [left, centre, right] = TriphoneAt(alignment, i);
    for (int state = 0; state < kHmmStates; ++state) {
      Moments& moments = contexts[{ContextTree::Root(centre, state), left, right}];
      for (int n = 0; n < alignment[i].frames[state]; ++n) {
        moments.Add(features.Row(frame++), features.cols());
      }
    }
  }
}

ContextTree BuildContextTree(const TreeStats& stats, int num_phones, int num_leaves,
                             double least_frames) {
  ContextTree tree = ContextTree::Monophone(num_phones);
  tree.questions = FindQuestions(stats, num_phones);
  std::vector<Leaf> leaves(tree.nodes.size());
  for (const auto& [context, moments] : stats.contexts) {
    const auto [root, left, right] = context;
    if (root >= ContextTree::Root(kFirstSpeechPhone, 0)) {
      leaves[root].contexts.push_back({left, right, &moments});
    }
  }
  for (int root = 0; root < Size(leaves); ++root) {
    leaves[root].node = root;
    FindSplit(tree.questions, least_frames, leaves[root]);
  }

  while (Size(leaves) < num_leaves) {
    Leaf& best = *std::max_element(leaves.begin(), leaves.end(),
                                   [](auto& a, auto& b) { return a.gain < b.gain; });
    if (best.gain == 0) break;
    Leaf yes, no;
    yes.node = Size(tree.nodes);
    no.node = yes.node + 1;
    tree.nodes.resize(no.node + 1, {ContextTree::kLeaf, 0, 0});
    tree.nodes[best.node] = {best.side, best.question, yes.node};
    for (const Context& context : best.contexts) {
      const bool answer = tree.questions[best.question][context.Neighbour(best.side)] != 0;
      (answer ? yes : no).contexts.push_back(context);
    }
    FindSplit(tree.questions, least_frames, yes);
    FindSplit(tree.questions, least_frames, no);
    best = std::move(yes);
    leaves.push_back(std::move(no));
  }

  // Depth first, so that the pdfs of a phone, which are scored together, lie together.
  int num_pdfs = 0;
  for (int root = 0; root < ContextTree::Root(num_phones, 0); ++root) {
    for (std::vector<int> open{root}; !open.empty();) {
      ContextTree::Node& node = tree.nodes[open.back()];
      open.pop_back();
      if (node.kind == ContextTree::kLeaf) {
        node.index = num_pdfs++;
      } else {
        open.insert(open.end(), {node.yes + 1, node.yes});
      }
    }
  }
  return tree;
}

}  // namespace meant
