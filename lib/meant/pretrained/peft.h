// Adapters in the folder format of Hugging Face's PEFT, for those who train or run on a GPU.
#pragma once

#include <string>

#include "meant/pretrained/hub.h"
#include "meant/pretrained/lora.h"

namespace meant {

struct PeftAdapter {
  Lora adapter;
  /// The repository or folder of the model that it was trained on, and its revision, or "".
  std::string base_model;
  std::string revision;
};

/// Writes adapter_config.json and adapter_model.safetensors, for their owner alone.
/// Throws Error if the adapter has no layers, since PEFT cannot load such a one.
void WritePeft(const PeftAdapter& peft, const std::string& folder);

/// Reads LoRA on the linear layers of the encoder and the decoder, with any ranks and alphas, and
/// rank-stabilised or not. Throws InputError for all that would compute something else, such as
/// DoRA, trained biases or whole layers. Whether it fits a model is for Lora::CheckFits to say.
PeftAdapter ReadPeft(const std::string& folder);

/// Throws InputError about `folder` if the adapter names another model than `model`. Shapes cannot
/// tell: a fine-tune has those of its original. Where both are on disk their weights decide, and
/// otherwise their names.
void RequireSameBase(const PeftAdapter& peft, const PretrainedModel& model,
                     const std::string& folder);

}  // namespace meant
