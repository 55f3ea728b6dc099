#include "meant/pretrained/whisper/assembly.h"

#include "meant/base/span.h"

namespace meant::whisper {
namespace {

struct Parts {
  explicit Parts(Network& network) {
    norms = {{"encoder.layer_norm", &network.encoder.norm},
             {"decoder.layer_norm", &network.decoder.norm}};
    for (int i = 0; i < Size(network.encoder.layers); ++i) {
      const std::string layer = "encoder.layers." + std::to_string(i) + ".";
      Add(layer + "self_attn", network.encoder.layers[i].self);
      Add(layer, network.encoder.layers[i].feed);
    }
    for (int i = 0; i < Size(network.decoder.layers); ++i) {
      const std::string layer = "decoder.layers." + std::to_string(i) + ".";
      Add(layer + "self_attn", network.decoder.layers[i].self);
      Add(layer + "encoder_attn", network.decoder.layers[i].cross);
      Add(layer, network.decoder.layers[i].feed);
    }
  }

  void Add(const std::string& name, Attention& block) {
    norms[name + "_layer_norm"] = &block.norm;
    linears[name + ".q_proj"] = &block.query;
    linears[name + ".k_proj"] = &block.key;
    linears[name + ".v_proj"] = &block.value;
    linears[name + ".out_proj"] = &block.out;
  }

  void Add(const std::string& layer, FeedForward& block) {
    norms[layer + "final_layer_norm"] = &block.norm;
    linears[layer + "fc1"] = &block.widen;
    linears[layer + "fc2"] = &block.narrow;
  }

  std::map<std::string, nnet::LayerNorm*> norms;
  std::map<std::string, nnet::Linear*> linears;
};

Matrix Transposed(const Matrix& matrix) {
  Matrix transposed(matrix.cols(), matrix.rows());
  for (int row = 0; row < matrix.rows(); ++row) {
    for (int col = 0; col < matrix.cols(); ++col) transposed(col, row) = matrix(row, col);
  }
  return transposed;
}

}  // namespace

Network Assemble(const Checkpoint& checkpoint, const NamedWeights& weights) {
  const auto linear = [&](const std::string& name) {
    const std::string bias = name + ".bias";
    return nnet::Linear(weights.at(name + ".weight"),
                        checkpoint.Has(bias) ? checkpoint.ReadVector(bias) : std::vector<float>());
  };
  const auto positions = [&](const std::string& stack) {
    return std::make_shared<Matrix>(checkpoint.ReadMatrix(stack + ".embed_positions.weight"));
  };
  const WhisperSizes& sizes = checkpoint.sizes();
  Network network;
  auto& [encoder, decoder] = network;
  encoder.first = {linear("encoder.conv1"), 1};
  encoder.second = {linear("encoder.conv2"), 2};
  encoder.positions = positions("encoder");
  encoder.heads = sizes.encoder.heads;
  encoder.layers.resize(sizes.encoder.layers);
  decoder.embeddings = weights.at(kTokenEmbeddings);
  decoder.positions = positions("decoder");
  decoder.heads = sizes.decoder.heads;
  decoder.layers.resize(sizes.decoder.layers);
  decoder.output = {weights.at(checkpoint.tied() ? kTokenEmbeddings : kOutputWeights), {}};

  const Parts parts(network);
  for (const auto& [name, layer] : parts.linears) *layer = linear(name);
  for (const auto& [name, norm] : parts.norms) {
    *norm = {checkpoint.ReadVector(name + ".weight"), checkpoint.ReadVector(name + ".bias")};
  }
  return network;
}

std::map<std::string, nnet::Linear*> NamedLinears(Network& network) {
  return Parts(network).linears;
}

void Attach(const Lora& adapter, Network& network) {
  const auto linears = NamedLinears(network);
  for (const auto& [name, linear] : linears) linear->update = linear->gradient = {};
  for (const auto& [name, update] : adapter.layers) {
    linears.at(name)->update = {update.a, Transposed(update.b), update.scale};
  }
}

Lora LoraOf(Network& network) {
  Lora adapter;
  for (const auto& [name, linear] : NamedLinears(network)) {
    const nnet::LowRank& update = linear->update;
    if (update.rank() > 0)
      adapter.layers[name] = {update.down, Transposed(update.up), update.scale};
  }
  return adapter;
}

}  // namespace meant::whisper
