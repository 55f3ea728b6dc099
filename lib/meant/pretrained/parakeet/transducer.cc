#include "meant/pretrained/parakeet/transducer.h"

#include <algorithm>
#include <set>

#include "meant/nnet/kernels.h"
#include "meant/nnet/quantised.h"
#include "meant/nnet/rows.h"

namespace meant::parakeet {
namespace {

using nnet::Tensor;

/// tanh(x) · σ(gate), from tanh(x) = 2σ(2x) − 1.
std::vector<float> GatedTanh(const float* x, const float* gate, int count) {
  std::vector<float> y(count, 2), doubled(x, x + count);
  for (float& value : doubled) value *= 2;
  nnet::GateRow(y.data(), doubled.data(), count, y.data());
  for (float& value : y) value -= 1;
  nnet::GateRow(y.data(), gate, count, y.data());
  return y;
}

/// `gates` are the input, forget, candidate and output gates. `cell` is updated.
void StepLstm(const StridedView& gates, float* cell, float* output) {
  const int width = gates.cols;
  nnet::GateRow(cell, gates.Row(1), width, cell);
  nnet::AddScaled(GatedTanh(gates.Row(2), gates.Row(0), width).data(), 1, width, cell);
  std::copy_n(GatedTanh(cell, gates.Row(3), width).data(), width, output);
}

}  // namespace

Transducer::Transducer(const Config& config, const Checkpoint& checkpoint, const LayerReader& read,
                       std::vector<int> writable_tokens, const LoadOptions& options)
    : tokens(std::move(writable_tokens)),
      durations(config.durations),
      embeddings(read.Weights("decoder.embedding.weight")),
      projector(read.Linear("decoder.decoder_projector")) {
  for (int n = 0; n < config.predictor_layers; ++n) {
    const auto linear = [&](const std::string& part) {
      return nnet::Linear(read.Weights("decoder.lstm.weight" + part),
                          checkpoint.ReadVector("decoder.lstm.bias" + part));
    };
    lstm.push_back({linear("_ih_l" + std::to_string(n)), linear("_hh_l" + std::to_string(n))});
  }
  std::vector<int> outputs = tokens;
  for (int n = -1; n < durations; ++n) outputs.push_back(config.vocabulary + n);
  const Matrix weights = checkpoint.ReadMatrix("joint.head.weight").PickRows(outputs);
  const std::vector<float> bias = checkpoint.ReadVector("joint.head.bias");
  head = {options.precision == LoadOptions::Precision::kFloats ? nnet::FloatWeights(weights)
                                                               : nnet::QuantisedWeights(weights),
          MapEach(outputs, [&](int output) { return bias[output]; })};
}

int PrefixTree::Child(int node, int label) {
  const auto [child, is_new] = children_.try_emplace({node, label}, Size(nodes_));
  if (is_new) nodes_.push_back({node, label});
  return child->second;
}

std::vector<int> PrefixTree::LabelsOf(int node) const {
  std::vector<int> labels;
  for (; node != kRoot; node = nodes_[node].parent) labels.push_back(nodes_[node].label);
  return {labels.rbegin(), labels.rend()};
}

void PrefixTree::Read(const std::vector<int>& nodes) {
  const nnet::Weights& embeddings = *transducer_.embeddings;
  const int width = embeddings.inputs(), layers = Size(transducer_.lstm);
  Tensor x(Size(nodes), width);
  for (int n = 0; n < Size(nodes); ++n) {
    Node& node = nodes_[nodes[n]];
    // The root reads a blank.
    embeddings.CopyRow(
        nodes[n] == kRoot ? embeddings.outputs() - 1 : transducer_.tokens[node.label], x.Row(n));
    node.state = nodes[n] == kRoot ? Matrix(2 * layers + 1, width) : nodes_[node.parent].state;
  }
  for (int layer = 0; layer < layers; ++layer) {
    const Tensor from_below = transducer_.lstm[layer].input.Forward(x);
    for (int n = 0; n < Size(nodes); ++n)
      std::copy_n(nodes_[nodes[n]].state.Row(2 * layer), width, x.Row(n));
    const Tensor gates = transducer_.lstm[layer].recurrent.Forward(x, &from_below);
    for (int n = 0; n < Size(nodes); ++n) {
      Matrix& state = nodes_[nodes[n]].state;
      StepLstm({gates.Row(n), 4, width, width}, state.Row(2 * layer + 1), x.Row(n));
      std::copy_n(x.Row(n), width, state.Row(2 * layer));
    }
  }
  const Tensor predictions = transducer_.projector.Forward(x);
  for (int n = 0; n < Size(nodes); ++n)
    std::copy_n(predictions.Row(n), width, nodes_[nodes[n]].state.Row(2 * layers));
}

Tensor PrefixTree::Hidden(const std::vector<Cell>& cells) {
  std::set<int> unread;
  for (const Cell& cell : cells) {
    if (nodes_[cell.node].state.empty()) unread.insert(cell.node);
  }
  if (!unread.empty()) Read({unread.begin(), unread.end()});
  Tensor hidden(Size(cells), frames_.cols);
  for (int n = 0; n < Size(cells); ++n) {
    const Matrix& state = nodes_[cells[n].node].state;
    const float *frame = frames_.Row(cells[n].frame), *prediction = state.Row(state.rows() - 1);
    std::transform(frame, frame + frames_.cols, prediction, hidden.Row(n),
                   [](float a, float b) { return std::max(a + b, 0.0F); });
  }
  return hidden;
}

Tensor PrefixTree::LogProbabilities(const Tensor& hidden) const {
  Tensor scores = transducer_.head.Forward(hidden);
  const int labels = transducer_.blank() + 1;
  nnet::ForEachRow(scores.rows(), [&](int row) {
    for (const Span<float> part : {Span<float>(scores.Row(row), labels),
                                   Span<float>(scores.Row(row) + labels, transducer_.durations)}) {
      const float total = nnet::LogSumExp(part.data(), Size(part));
      for (float& value : part) value -= total;
    }
  });
  return scores;
}

}  // namespace meant::parakeet
