#include "meant/pretrained/whisper/sizes.h"

#include <vector>

#include "meant/base/text.h"

namespace meant {
namespace {

/// Calls `visit` with each layer's prefix, its stack, and the names of its attention blocks.
template <typename Visit>
void ForEachLayer(const WhisperSizes& sizes, const Visit& visit) {
  for (int i = 0; i < sizes.encoder.layers; ++i) {
    visit("encoder.layers." + std::to_string(i) + ".", sizes.encoder, std::vector{"self_attn"});
  }
  for (int i = 0; i < sizes.decoder.layers; ++i) {
    visit("decoder.layers." + std::to_string(i) + ".", sizes.decoder,
          std::vector{"self_attn", "encoder_attn"});
  }
}

}  // namespace

std::map<std::string, Shape> LinearLayers(const WhisperSizes& sizes) {
  std::map<std::string, Shape> layers;
  ForEachLayer(sizes, [&](const std::string& layer, const auto& stack, const auto& attentions) {
    for (const char* attention : attentions) {
      for (const char* projection : {".q_proj", ".k_proj", ".v_proj", ".out_proj"}) {
        layers[layer + attention + projection] = {sizes.width, sizes.width};
      }
    }
    layers[layer + "fc1"] = {stack.hidden, sizes.width};
    layers[layer + "fc2"] = {sizes.width, stack.hidden};
  });
  return layers;
}

std::map<std::string, Shape> TensorShapes(const WhisperSizes& sizes) {
  const int width = sizes.width;
  std::map<std::string, Shape> tensors = {
      {"encoder.embed_positions.weight", {sizes.encoder.positions, width}},
      {"decoder.embed_positions.weight", {sizes.decoder.positions, width}},
      {kTokenEmbeddings, {sizes.vocabulary, width}},
      {kOutputWeights, {sizes.vocabulary, width}}};
  const auto add = [&](const std::string& layer, const Shape& shape) {
    tensors[layer + ".weight"] = shape;
    if (!EndsWith(layer, "k_proj")) tensors[layer + ".bias"] = {shape.front()};
  };
  add("encoder.conv1", {width, sizes.mel_bands, 3});
  add("encoder.conv2", {width, width, 3});
  add("encoder.layer_norm", {width});
  add("decoder.layer_norm", {width});
  for (const auto& [layer, shape] : LinearLayers(sizes)) add(layer, shape);
  ForEachLayer(sizes, [&](const std::string& layer, const auto& /*stack*/, const auto& attentions) {
    for (const char* attention : attentions) add(layer + attention + "_layer_norm", {width});
    add(layer + "final_layer_norm", {width});
  });
  return tensors;
}

}  // namespace meant
