// Adapters in the folder format of Hugging Face's PEFT, for those who train or run on a GPU.
#pragma once

#include <string>

#include "meant/pretrained/hub/adapted_model.h"

namespace meant {

struct PeftAdapter {
  Lora adapter;
  /// The repository or folder of the model that it was trained on, and its revision, or "".
  std::string base_model;
  std::string revision;
};

/// Writes adapter_config.json and adapter_model.safetensors, for their owner alone.
/// Throws Error if the adapter has no layers, since PEFT cannot load such a one.
void WritePeft(const PeftAdapter& peft, const Family& family, const std::string& folder);

/// Reads LoRA, with any ranks and alphas, and
/// rank-stabilised or not. Throws InputError for all that would compute something else, such as
/// DoRA, trained biases or whole layers. Whether it fits a model is for Pretrained::With to say.
PeftAdapter ReadPeft(const std::string& folder);

/// Throws InputError about `folder` if the adapter names another model than `model`. Shapes cannot
/// tell: a fine-tune has those of its original. Where both are on disk their weights decide, and
/// otherwise their names.
void RequireSameBase(const PeftAdapter& peft, const PretrainedModel& model,
                     const std::string& folder);

/// The adapter of a lone model is `folder` itself. Those of several are in folders inside it, each
/// named after its model.
void ExportAdapters(const AdaptedModels& models, const std::string& folder);
/// Gives each model that has one there its adapter, in place of all that it had learnt. Throws
/// InputError if one is for none of the models.
void ImportAdapters(const std::string& folder, AdaptedModels& models);

}  // namespace meant
