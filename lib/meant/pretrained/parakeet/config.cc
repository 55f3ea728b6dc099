#include "meant/pretrained/parakeet/config.h"

#include <cmath>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/model_folder.h"

namespace meant::parakeet {
namespace {

/// A setting that is absent has the value of transformers' defaults, which is this one too.
void RequireNumber(const JsonValue& object, const char* key, double only) {
  const std::optional<JsonValue> value = object.Find(key);
  if (value && std::abs(value->Number() - only) > 1e-6)
    value->Fail(Quoted(key) + " is not as in NVIDIA's models, which alone can be run");
}

void RequireActivation(const JsonValue& object, const std::string& only) {
  const std::optional<JsonValue> value = object.Find("hidden_act");
  if (value && value->String() != only)
    value->Fail("the activation is " + Quoted(value->String()) + ", not " + Quoted(only));
}

}  // namespace

Config Config::From(const JsonValue& file) {
  // Each lies far above the largest model's.
  constexpr int kMostLayers = 256, kMostBands = 512, kMostExtent = 1 << 14,
                kMostVocabulary = 1 << 18, kMostDurations = 16;
  const JsonValue encoder = file["encoder_config"];
  RequireActivation(file, "relu");
  RequireActivation(encoder, "silu");
  RequireNumber(encoder, "subsampling_factor", 8);
  RequireNumber(encoder, "subsampling_conv_kernel_size", 3);
  RequireNumber(encoder, "subsampling_conv_stride", 2);
  Config config;
  config.mel_bands = encoder["num_mel_bins"].Int(8, kMostBands);
  if (config.mel_bands % 8 != 0)
    encoder["num_mel_bins"].Fail("the subsampling does not divide the bands");
  config.channels = encoder["subsampling_conv_channels"].Int(1, kMostExtent);
  config.width = encoder["hidden_size"].Int(2, kMostExtent);
  config.heads = encoder["num_attention_heads"].Int(1, config.width);
  if (config.width % config.heads != 0 || config.width % 2 != 0)
    encoder["hidden_size"].Fail("the width is odd, or the heads do not divide it");
  RequireNumber(encoder, "num_key_value_heads", config.heads);
  config.layers = encoder["num_hidden_layers"].Int(1, kMostLayers);
  config.hidden = encoder["intermediate_size"].Int(1, kMostExtent);
  config.taps = encoder["conv_kernel_size"].Int(1, kMostLayers);
  if (config.taps % 2 == 0) encoder["conv_kernel_size"].Fail("a convolution must have an odd size");
  config.has_linear_biases = encoder["attention_bias"].Bool();
  config.has_convolution_biases = encoder["convolution_bias"].Bool();
  config.scales_input = encoder["scale_input"].Bool();

  config.joint_width = file["decoder_hidden_size"].Int(1, kMostExtent);
  config.predictor_layers = file["num_decoder_layers"].Int(1, kMostLayers);
  config.vocabulary = file["vocab_size"].Int(2, kMostVocabulary);
  file["blank_token_id"].Int(config.vocabulary - 1, config.vocabulary - 1);
  for (const JsonValue& duration : file["durations"].Items()) {
    duration.Int(config.durations, config.durations);
    ++config.durations;
  }
  if (config.durations < 2 || config.durations > kMostDurations)
    file["durations"].Fail("there are too few durations, or too many");
  return config;
}

Config Config::Read(const std::string& folder) {
  const Config config = From(JsonDocument(PathIn(folder, kConfigFile)).root());
  if (!IsFile(PathIn(folder, kProcessorFile))) return config;
  const JsonDocument processor(PathIn(folder, kProcessorFile));
  if (const auto features = processor.root().Find("feature_extractor")) {
    for (const auto& [key, only] : {std::pair{"sampling_rate", 16000.0},
                                    {"hop_length", 160},
                                    {"n_fft", 512},
                                    {"win_length", 400},
                                    {"preemphasis", 0.97},
                                    {"feature_size", config.mel_bands}})
      RequireNumber(*features, key, only);
  }
  return config;
}

Checkpoint Config::OpenCheckpoint(const std::string& folder) const {
  std::map<std::string, Shape> shapes{{"decoder.embedding.weight", {vocabulary, joint_width}}};
  const auto add = [&](const std::string& name, const Shape& shape, bool has_bias = true) {
    shapes[name + ".weight"] = shape;
    if (has_bias) shapes[name + ".bias"] = {shape[0]};
  };
  for (const char* index : {"0", "2", "5"})
    add(std::string("encoder.subsampling.layers.") + index, {channels, 1, 3, 3});
  for (const char* index : {"3", "6"})
    add(std::string("encoder.subsampling.layers.") + index, {channels, channels, 1, 1});
  add("encoder.subsampling.linear", {width, channels * mel_bands / 8});
  for (int n = 0; n < layers; ++n) {
    const std::string layer = "encoder.layers." + std::to_string(n) + '.';
    for (const char* norm : {"norm_feed_forward1", "norm_self_att", "norm_conv", "conv.norm",
                             "norm_feed_forward2", "norm_out"})
      add(layer + norm, {width});
    for (const char* block : {"feed_forward1", "feed_forward2"}) {
      add(layer + block + ".linear1", {hidden, width}, has_linear_biases);
      add(layer + block + ".linear2", {width, hidden}, has_linear_biases);
    }
    for (const char* part : {"q_proj", "k_proj", "v_proj", "o_proj"})
      add(layer + "self_attn." + part, {width, width}, has_linear_biases);
    add(layer + "self_attn.relative_k_proj", {width, width}, false);
    shapes[layer + "self_attn.bias_u"] =
        shapes[layer + "self_attn.bias_v"] = {heads, width / heads};
    add(layer + "conv.pointwise_conv1", {2 * width, width, 1}, has_convolution_biases);
    add(layer + "conv.depthwise_conv", {width, 1, taps}, has_convolution_biases);
    add(layer + "conv.pointwise_conv2", {width, width, 1}, has_convolution_biases);
    shapes[layer + "conv.norm.running_mean"] = shapes[layer + "conv.norm.running_var"] = {width};
  }
  add("encoder_projector", {joint_width, width});
  for (int n = 0; n < predictor_layers; ++n) {
    for (const std::string& part : {"_ih_l" + std::to_string(n), "_hh_l" + std::to_string(n)}) {
      shapes["decoder.lstm.weight" + part] = {4 * joint_width, joint_width};
      shapes["decoder.lstm.bias" + part] = {4 * joint_width};
    }
  }
  add("decoder.decoder_projector", {joint_width, joint_width});
  add("joint.head", {vocabulary + durations, joint_width});
  Checkpoint checkpoint(folder);
  checkpoint.Require(shapes);
  return checkpoint;
}

}  // namespace meant::parakeet
