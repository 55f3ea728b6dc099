#include "meant/companions/keypad/keypad_layout.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/companions/keypad/sound_classifier.h"

namespace meant {
namespace {

constexpr int kShortestCode = 2;

/// The codes as a tree in which every branch has a node for each sound.
class CodeTree {
 public:
  static constexpr int kRoot = 0;
  static constexpr int kNone = -1;

  struct Node {
    int depth;
    /// Of a leaf that is not empty.
    int key = kNone;
    /// Of a branch. The others follow it.
    int first_child = kNone;
  };

  explicit CodeTree(const Layout& layout) : num_sounds_(layout.num_sounds) {
    // An empty row has its cells too.
    Branch(kRoot);
    for (int row = 0; row < num_sounds_; ++row) Branch(Child(kRoot, row));
    for (int key = 0; key < Size(layout.codes); ++key) {
      int node = kRoot;
      for (const int sound : layout.codes[key]) {
        if (IsLeaf(node)) Branch(node);
        node = Child(node, sound);
      }
      nodes_[node].key = key;
    }
  }

  int size() const { return Size(nodes_); }
  int num_sounds() const { return num_sounds_; }
  const Node& operator[](int node) const { return nodes_[node]; }
  bool IsLeaf(int node) const { return nodes_[node].first_child == kNone; }
  int Child(int node, int sound) const { return nodes_[node].first_child + sound; }
  /// With all that hangs from them. They must be equally deep.
  void Swap(int a, int b) { std::swap(nodes_[a], nodes_[b]); }

  void WriteCodes(std::vector<Code>& codes, int node = kRoot, const Code& path = {}) const {
    if (nodes_[node].key != kNone) codes[nodes_[node].key] = path;
    for (int sound = 0; sound < num_sounds_ && !IsLeaf(node); ++sound) {
      Code longer = path;
      longer.push_back(sound);
      WriteCodes(codes, Child(node, sound), longer);
    }
  }

 private:
  void Branch(int node) {
    nodes_[node].first_child = size();
    nodes_.resize(size() + num_sounds_, {nodes_[node].depth + 1});
  }

  int num_sounds_;
  std::vector<Node> nodes_{{0}};
};

class SlipJudge {
 public:
  SlipJudge(const Layout& layout, const KeyStatistics& statistics, const DoubleMatrix& slips)
      : keys_(layout.keys), statistics_(statistics), slips_(slips) {}

  double Cost(const CodeTree& tree) const {
    double cost = 0;
    for (int node = 0; node < tree.size(); ++node) {
      if (tree.IsLeaf(node)) continue;
      for (int intended = 0; intended < tree.num_sounds(); ++intended) {
        for (int taken = 0; taken < tree.num_sounds(); ++taken) {
          if (taken == intended) continue;
          cost += slips_(intended, taken) *
                  Harm(tree, tree.Child(node, intended), tree.Child(node, taken));
        }
      }
    }
    return cost;
  }

 private:
  static constexpr double kDeleteHarm = 2;
  static constexpr double kOutOfStepHarm = 3;
  /// The corrector mends most slips, and those that make a word are what it leaves.
  static constexpr double kWordHarm = 10;

  /// Of going on from `taken` with the sounds of the keys below `intended`.
  double Harm(const CodeTree& tree, int intended, int taken) const {
    if (tree.IsLeaf(intended) != tree.IsLeaf(taken)) {
      return kOutOfStepHarm * Frequency(tree, intended);
    }
    if (tree.IsLeaf(intended)) return HarmOfKeys(tree[intended].key, tree[taken].key);
    double harm = 0;
    for (int sound = 0; sound < tree.num_sounds(); ++sound) {
      harm += Harm(tree, tree.Child(intended, sound), tree.Child(taken, sound));
    }
    return harm;
  }

  double HarmOfKeys(int intended, int taken) const {
    if (intended == CodeTree::kNone) return 0;
    const double frequency = statistics_.frequencies[intended];
    if (taken == CodeTree::kNone) return frequency;
    if (keys_[intended] == kDeleteKey || keys_[taken] == kDeleteKey) return kDeleteHarm * frequency;
    return frequency + kWordHarm * statistics_.ambiguities(intended, taken);
  }

  double Frequency(const CodeTree& tree, int node) const {
    double sum = tree[node].key == CodeTree::kNone ? 0 : statistics_.frequencies[tree[node].key];
    for (int sound = 0; sound < tree.num_sounds() && !tree.IsLeaf(node); ++sound) {
      sum += Frequency(tree, tree.Child(node, sound));
    }
    return sum;
  }

  const std::u32string& keys_;
  const KeyStatistics& statistics_;
  const DoubleMatrix& slips_;
};

/// Joins the rarest groups of keys until there is one for each cell.
std::vector<int> CodeLengths(int num_sounds, const std::vector<double>& frequencies) {
  std::multimap<double, std::vector<int>> groups;
  for (int key = 0; key < Size(frequencies); ++key) groups.insert({frequencies[key], {key}});
  const int cells = num_sounds * num_sounds;
  while (Size(groups) > cells && (Size(groups) - cells) % (num_sounds - 1) != 0) {
    groups.emplace(0, std::vector<int>());
  }
  std::vector<int> lengths(frequencies.size(), kShortestCode);
  while (Size(groups) > cells) {
    double frequency = 0;
    std::vector<int> joined;
    for (int i = 0; i < num_sounds; ++i) {
      const auto rarest = groups.extract(groups.begin());
      frequency += rarest.key();
      joined.insert(joined.end(), rarest.mapped().begin(), rarest.mapped().end());
    }
    for (const int key : joined) ++lengths[key];
    groups.emplace(frequency, std::move(joined));
  }
  return lengths;
}

bool IsPrefixCode(std::vector<Code> codes) {
  std::sort(codes.begin(), codes.end());
  return std::adjacent_find(codes.begin(), codes.end(), [](const Code& a, const Code& b) {
           return a.size() <= b.size() && std::equal(a.begin(), a.end(), b.begin());
         }) == codes.end();
}

}  // namespace

std::vector<int> Layout::Spell(const std::string& text) const {
  std::vector<int> sounds;
  for (const char32_t character : ToCodePoints(ToUpper(ComposeAccents(text)))) {
    const std::size_t key = keys.find(character == U'’' ? U'\'' : character);
    if (key == std::u32string::npos) {
      throw InputError("the keypad has no key for " + Quoted(ToUtf8({&character, 1})));
    }
    sounds.insert(sounds.end(), codes[key].begin(), codes[key].end());
  }
  return sounds;
}

std::vector<Layout::Press> Layout::Presses(const std::vector<int>& sounds) const {
  const CodeTree tree(*this);
  std::vector<Press> presses;
  int node = CodeTree::kRoot;
  for (int i = 0; i < Size(sounds); ++i) {
    node = tree.Child(node, sounds[i]);
    if (!tree.IsLeaf(node)) continue;
    const CodeTree::Node& leaf = tree[node];
    if (leaf.key != CodeTree::kNone) presses.push_back({leaf.key, i + 1 - leaf.depth, i + 1});
    node = CodeTree::kRoot;
  }
  return presses;
}

std::string Layout::Text(const std::vector<int>& sounds) const {
  std::u32string text;
  for (const Press& press : Presses(sounds)) {
    if (keys[press.key] != kDeleteKey) {
      text += keys[press.key];
    } else if (!text.empty()) {
      text.pop_back();
    }
  }
  return ToUtf8(text);
}

void Layout::Write(BinaryWriter& out) const {
  out.Int(num_sounds);
  out.String(ToUtf8(keys));
  for (const Code& code : codes) out.Array(code);
}

Layout Layout::Read(BinaryReader& in) {
  Layout layout{in.Int(2, kMostSounds), ToCodePoints(in.String()), {}};
  in.Require(Size(layout.keys) <= kMostKeys, "it has too many keys");
  for (int key = 0; key < Size(layout.keys); ++key) {
    const Code& code = layout.codes.emplace_back(in.Array<int>());
    in.Require(Size(code) >= kShortestCode && Size(code) <= kLongestCode &&
                   Every(code, [&](int sound) { return sound >= 0 && sound < layout.num_sounds; }),
               "a key has an impossible code");
  }
  in.Require(IsPrefixCode(layout.codes), "one key's code starts another's");
  return layout;
}

Layout OrderedLayout(int num_sounds, const std::u32string& keys,
                     const std::vector<double>& frequencies) {
  const std::vector<int> lengths = CodeLengths(num_sounds, frequencies);
  std::vector<int> order(keys.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return lengths[a] < lengths[b]; });
  Layout layout{num_sounds, keys, std::vector<Code>(keys.size())};
  Code next;  // Counts in base `num_sounds`.
  for (const int key : order) {
    next.resize(lengths[key]);
    layout.codes[key] = next;
    for (int place = Size(next) - 1; place >= 0 && ++next[place] == num_sounds; --place) {
      next[place] = 0;
    }
  }
  return layout;
}

double SoundsPerKey(const Layout& layout, const std::vector<double>& frequencies) {
  double sum = 0;
  for (int key = 0; key < Size(frequencies); ++key) {
    sum += frequencies[key] * Size(layout.codes[key]);
  }
  return sum;
}

Layout PlaceKeys(const Layout& layout, const KeyStatistics& statistics, const DoubleMatrix& slips) {
  constexpr int kMoves = 12000;
  // As shares of the first cost.
  constexpr double kFirstTemperature = 0.02, kLastTemperature = 1e-5;
  const SlipJudge judge(layout, statistics, slips);
  CodeTree tree(layout), best = tree;
  std::map<int, std::vector<int>> levels;
  for (int node = 0; node < tree.size(); ++node) levels[tree[node].depth].push_back(node);

  double cost = judge.Cost(tree), least = cost, temperature = kFirstTemperature * cost;
  const double cooling = std::pow(kLastTemperature / kFirstTemperature, 1.0 / kMoves);
  Random random(1);
  for (int move = 0; move < kMoves; ++move, temperature *= cooling) {
    const int a = 1 + random.Below(tree.size() - 1);
    const std::vector<int>& level = levels[tree[a].depth];
    const int b = level[random.Below(Size(level))];
    tree.Swap(a, b);
    const double moved = judge.Cost(tree);
    if (moved > cost - temperature * std::log(1 - random.Uniform())) {
      tree.Swap(a, b);
      continue;
    }
    cost = moved;
    if (cost < least) {
      least = cost;
      best = tree;
    }
  }
  Layout placed = layout;
  best.WriteCodes(placed.codes);
  return placed;
}

}  // namespace meant
