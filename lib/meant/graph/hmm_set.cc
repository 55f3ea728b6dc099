#include "meant/graph/hmm_set.h"

namespace meant {

ContextTree ContextTree::Monophone(int num_phones) {
  ContextTree tree;
  for (int pdf = 0; pdf < Root(num_phones, 0); ++pdf) tree.nodes.push_back({kLeaf, pdf, 0});
  return tree;
}

int ContextTree::Pdf(const Triphone& triphone, int state) const {
  const Node* node = &nodes[Root(triphone.centre, state)];
  while (node->kind != kLeaf) {
    const Phone neighbour = node->kind == kAskLeft ? triphone.left : triphone.right;
    node = &nodes[node->yes + (questions[node->index][neighbour] != 0 ? 0 : 1)];
  }
  return node->index;
}

std::array<int, kHmmStates> HmmSet::Pdfs(const Triphone& triphone) const {
  return {tree.Pdf(triphone, 0), tree.Pdf(triphone, 1), tree.Pdf(triphone, 2)};
}

std::vector<int> HmmSet::RootsOfPdfs() const {
  std::vector<int> root_of_node(tree.nodes.size());
  std::vector<int> root_of_pdf(num_pdfs());
  for (int i = 0; i < Size(tree.nodes); ++i) {
    const ContextTree::Node& node = tree.nodes[i];
    if (i < ContextTree::Root(num_phones, 0)) root_of_node[i] = i;
    if (node.kind == ContextTree::kLeaf) {
      root_of_pdf[node.index] = root_of_node[i];
    } else {
      root_of_node[node.yes] = root_of_node[node.yes + 1] = root_of_node[i];
    }
  }
  return root_of_pdf;
}

std::vector<Phone> HmmSet::PhonesOfPdfs() const {
  std::vector<Phone> phones = RootsOfPdfs();
  for (Phone& phone : phones) phone = kSilence + phone / kHmmStates;
  return phones;
}

void HmmSet::Write(BinaryWriter& out) const {
  out.Array(tree.nodes);
  out.Int(Size(tree.questions));
  for (const auto& question : tree.questions) out.Array(question);
  out.Array(stay_probabilities);
}

std::vector<float> ReadStayProbabilities(BinaryReader& in) {
  std::vector<float> stays = in.Array<float>();
  in.Require(Every(stays, [](float stay) { return 0 < stay && stay < 1; }),
             "a transition is not a probability");
  return stays;
}

HmmSet HmmSet::Read(BinaryReader& in, int num_phones) {
  HmmSet hmms;
  hmms.num_phones = num_phones;
  ContextTree& tree = hmms.tree;
  tree.nodes = in.Array<ContextTree::Node>();
  tree.questions.resize(in.Count(num_phones));
  for (auto& question : tree.questions) {
    question = in.Array<std::uint8_t>();
    in.Require(Size(question) == num_phones, "a tree's question does not cover the phones");
  }
  hmms.stay_probabilities = ReadStayProbabilities(in);
  in.Require(Size(tree.nodes) >= ContextTree::Root(num_phones, 0), "a phone has no HMM");
  for (int i = 0; i < Size(tree.nodes); ++i) {
    const auto [kind, index, yes] = tree.nodes[i];
    const bool leaf = kind == ContextTree::kLeaf && index < hmms.num_pdfs();
    const bool fork = (kind == ContextTree::kAskLeft || kind == ContextTree::kAskRight) &&
                      index < Size(tree.questions) && i < yes && yes < Size(tree.nodes) - 1;
    in.Require(index >= 0 && (leaf || fork), "a tree has an impossible node");
  }
  return hmms;
}

}  // namespace meant
