#include "support/whisper.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>
#include <vector>

#include "meant/base/files.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/pretrained/hub/cache.h"

namespace meant::testing {
namespace {

using nlohmann::json;
constexpr int kEnd = RandomCheckpoint::kEnd;

void WriteJson(const std::string& path, const json& value) {
  WriteFileAtomically(path, value.dump(2));
}

void WriteConfigs(const RandomCheckpoint& model, const std::string& folder) {
  const WhisperSizes& sizes = model.sizes;
  json config = {{"model_type", "whisper"},
                 {"num_mel_bins", sizes.mel_bands},
                 {"d_model", sizes.width},
                 {"vocab_size", sizes.vocabulary},
                 {"max_source_positions", sizes.encoder.positions},
                 {"max_target_positions", sizes.decoder.positions},
                 {"tie_word_embeddings", model.tied},
                 {"pad_token_id", kEnd},
                 {"bos_token_id", kEnd},
                 {"eos_token_id", kEnd},
                 {"decoder_start_token_id", kEnd + 1},
                 {"suppress_tokens", {'#'}},
                 {"begin_suppress_tokens", {' ', kEnd}}};
  for (const auto& [name, stack] :
       {std::pair("encoder", sizes.encoder), {"decoder", sizes.decoder}}) {
    config[name + std::string("_layers")] = stack.layers;
    config[name + std::string("_attention_heads")] = stack.heads;
    config[name + std::string("_ffn_dim")] = stack.hidden;
  }
  WriteJson(folder + "/config.json", config);
  if (!model.generation_config) return;
  WriteJson(folder + "/generation_config.json",
            {{"is_multilingual", model.multilingual},
             {"lang_to_id", {{"<|en|>", kEnd + 2}, {"<|de|>", kEnd + 3}}},
             {"task_to_id", {{"translate", kEnd + 4}, {"transcribe", kEnd + 5}}},
             {"prev_sot_token_id", kEnd + 7},
             {"no_timestamps_token_id", kEnd + 9},
             {"suppress_tokens", {'#', '(', kEnd + 1}},
             {"alignment_heads", json::array({{sizes.decoder.layers - 1, 0}})}});
}

void WriteTokeniser(const RandomCheckpoint& model, const std::string& folder) {
  json vocabulary = {{"Ġt", 256}, {"he", 257}, {"Ġthe", 258}, {"ll", 259}};
  const std::vector<std::string> merges = {"Ġ t", "h e", "Ġt he", "l l"};
  for (char32_t byte = 0, stand_in = 256; byte < 256; ++byte) {
    const bool invisible = byte <= 32 || (byte >= 127 && byte <= 160) || byte == 173;
    vocabulary[ToUtf8(std::u32string(1, invisible ? stand_in++ : byte))] = static_cast<int>(byte);
  }
  json added_list;
  json added_table;
  int token = kEnd;
  for (const std::string& name :
       SplitWords("endoftext startoftranscript en de translate transcribe "
                  "startoflm startofprev nospeech notimestamps")) {
    added_list.push_back({{"id", token}, {"content", "<|" + name + "|>"}, {"special", true}});
    added_table["<|" + name + "|>"] = token++;
  }
  if (model.tokenizer_json) {
    return WriteJson(folder + "/tokenizer.json",
                     {{"added_tokens", added_list},
                      {"model", {{"type", "BPE"}, {"vocab", vocabulary}, {"merges", merges}}}});
  }
  WriteJson(folder + "/vocab.json", vocabulary);
  WriteJson(folder + "/added_tokens.json", added_table);
  WriteFileAtomically(folder + "/merges.txt", "#version: 0.2\n" + Join(merges, "\n") + "\n");
}

/// Scaled so that activations stay near 1.
Matrix RandomTensor(const std::string& name, const Shape& shape, Random& random) {
  Matrix values(shape[0], std::accumulate(shape.begin() + 1, shape.end(), 1, std::multiplies()));
  const float mean = EndsWith(name, "layer_norm.weight") ? 1 : 0;
  const float deviation =
      shape.size() == 1 ? 0.1F : 1 / std::sqrt(static_cast<float>(values.cols()));
  for (float& value : Span<float>(values)) value = mean + deviation * random.Normal();
  return values;
}

}  // namespace

std::string WhisperTiny() {
  try {
    return FindPretrained("openai/whisper-tiny").folder;
  } catch (const NotFetchedError&) {
    return "";
  }
}

std::map<std::string, Matrix> RandomCheckpoint::Write(const std::string& folder) const {
  WriteConfigs(*this, folder);
  WriteTokeniser(*this, folder);
  const auto file_name = [&](int shard) {
    return shards == 1 ? "model.safetensors" : "model-" + std::to_string(shard) + ".safetensors";
  };
  Random random(seed);
  std::map<std::string, Matrix> tensors;
  std::vector<SafetensorsWriter> files(shards);
  json places;
  for (const auto& [name, shape] : TensorShapes(sizes)) {
    if (name == kOutputWeights && tied) continue;
    const int shard = Size(tensors) % shards;
    const std::string stored_name = name == kOutputWeights ? name : "model." + name;
    tensors[name] = RandomTensor(name, shape, random);
    files[shard].Add(stored_name, shape, tensors[name], type);
    places[stored_name] = file_name(shard);
  }
  tensors.emplace(kOutputWeights, tensors[kTokenEmbeddings]);
  for (int shard = 0; shard < shards; ++shard) {
    WriteFileAtomically(folder + "/" + file_name(shard), files[shard].Bytes());
  }
  if (shards > 1) {
    WriteJson(folder + "/model.safetensors.index.json",
              {{"metadata", json::object()}, {"weight_map", places}});
  }
  return tensors;
}

}  // namespace meant::testing
