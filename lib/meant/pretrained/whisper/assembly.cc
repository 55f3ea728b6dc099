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
  Pretrained::Linears linears;
};

}  // namespace

Checkpoint OpenCheckpoint(const std::string& folder, const WhisperConfig& config) {
  Checkpoint checkpoint(folder);
  if (config.ties_output) checkpoint.Tie(kTokenEmbeddings, kOutputWeights);
  checkpoint.Require(TensorShapes(config.sizes));
  return checkpoint;
}

Network Assemble(const Checkpoint& checkpoint, const WhisperSizes& sizes,
                 const LoadOptions& options) {
  // The first convolution is small, and sees the spectrum's large mean, so it keeps its floats.
  const bool tied = checkpoint.AreTied(kTokenEmbeddings, kOutputWeights);
  std::set<std::string> large{"encoder.conv2.weight", kTokenEmbeddings,
                              tied ? kTokenEmbeddings : kOutputWeights};
  for (const auto& [layer, shape] : LinearLayers(sizes)) large.insert(layer + ".weight");
  const LayerReader read(checkpoint, large, options);
  const auto positions = [&](const std::string& stack) {
    return std::make_shared<Matrix>(checkpoint.ReadMatrix(stack + ".embed_positions.weight"));
  };
  Network network;
  auto& [encoder, decoder] = network;
  encoder.first = {read.Linear("encoder.conv1"), 1};
  encoder.second = {read.Linear("encoder.conv2"), 2};
  encoder.positions = positions("encoder");
  encoder.heads = sizes.encoder.heads;
  encoder.layers.resize(sizes.encoder.layers);
  decoder.embeddings = read.Weights(kTokenEmbeddings);
  decoder.positions = positions("decoder");
  decoder.heads = sizes.decoder.heads;
  decoder.layers.resize(sizes.decoder.layers);
  decoder.output = {tied ? decoder.embeddings : read.Weights(kOutputWeights), {}};

  const Parts parts(network);
  for (const auto& [name, layer] : parts.linears) *layer = read.Linear(name);
  for (const auto& [name, norm] : parts.norms) *norm = read.Norm(name);
  return network;
}

Pretrained::Linears NamedLinears(Network& network) { return Parts(network).linears; }

}  // namespace meant::whisper
