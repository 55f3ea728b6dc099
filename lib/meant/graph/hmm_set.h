#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "meant/base/binary.h"
#include "meant/base/span.h"
#include "meant/language/phone_set.h"

namespace meant {

/// Every HMM runs left to right through this many states, each with a self-loop.
constexpr int kHmmStates = 3;

/// A phone between its neighbours. Silence stands beyond the ends of a recording.
struct Triphone {
  Phone left;
  Phone centre;
  Phone right;
};

/// Ties the states of triphones to pdfs: one decision tree for each state of each phone.
struct ContextTree {
  enum Kind : std::int32_t { kLeaf, kAskLeft, kAskRight };
  struct Node {
    Kind kind;
    /// A leaf's pdf, or the row of `questions` to ask.
    int index;
    /// The node for "yes"; that for "no" follows it. Always after this node.
    int yes;
  };

  /// The roots come first, kHmmStates for each phone from silence on.
  std::vector<Node> nodes;
  /// Which phones answer "yes".
  std::vector<std::vector<std::uint8_t>> questions;

  static ContextTree Monophone(int num_phones);
  static int Root(Phone phone, int state) { return (phone - kSilence) * kHmmStates + state; }
  int Pdf(const Triphone& triphone, int state) const;
};

/// The structure of a model's HMMs, apart from their output densities.
struct HmmSet {
  /// As PhoneSet::size().
  int num_phones = 0;
  ContextTree tree;
  /// For each pdf, the probability of staying in its state for another frame.
  std::vector<float> stay_probabilities;

  int num_pdfs() const { return Size(stay_probabilities); }
  bool has_context() const { return Size(tree.nodes) > ContextTree::Root(num_phones, 0); }
  std::array<int, kHmmStates> Pdfs(const Triphone& triphone) const;
  /// The root of the tree that holds each pdf, which tells its phone and state.
  std::vector<int> RootsOfPdfs() const;
  std::vector<Phone> PhonesOfPdfs() const;

  void Write(BinaryWriter& out) const;
  static HmmSet Read(BinaryReader& in, int num_phones);
};

std::vector<float> ReadStayProbabilities(BinaryReader& in);

}  // namespace meant
