#include "meant/pretrained/hub/peft.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>
#include <optional>
#include <set>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/json_document.h"
#include "meant/base/text.h"
#include "meant/nnet/safetensors.h"
#include "meant/pretrained/model_folder.h"

namespace meant {
namespace {

constexpr const char* kAdapterConfigFile = "adapter_config.json";
constexpr const char* kAdapterWeightsFile = "adapter_model.safetensors";
/// PEFT puts the first before a module's name, and transformers the second before a layer's.
constexpr std::string_view kWrapperPrefix = "base_model.model.";
constexpr std::string_view kModelPrefix = "model.";
constexpr std::string_view kSuffixA = ".lora_A.weight";
constexpr std::string_view kSuffixB = ".lora_B.weight";
constexpr const char* kMergeInstead =
    "; merge the adapter into its model with merge_and_unload, and use that model's folder";

double AlphaOf(const LowRankUpdate& update) {
  return static_cast<double>(update.scale) * update.rank();
}

std::string FormatConfig(const PeftAdapter& peft, const Family& family) {
  using Json = nlohmann::ordered_json;
  const LowRankUpdate& first = peft.adapter.layers.begin()->second;
  const auto or_null = [](const std::string& text) { return text.empty() ? Json() : Json(text); };
  Json config{{"peft_type", "LORA"},
              {"base_model_name_or_path", or_null(peft.base_model)},
              {"revision", or_null(peft.revision)},
              // With no task, this tells AutoPeftModel which class to load.
              {"auto_mapping",
               {{"base_model_class", family.class_name}, {"parent_library", "transformers"}}},
              {"inference_mode", true},
              {"r", first.rank()},
              {"lora_alpha", AlphaOf(first)},
              {"rank_pattern", Json::object()},
              {"alpha_pattern", Json::object()}};
  for (const auto& [layer, update] : peft.adapter.layers) {
    const std::string module = family.module_prefix + layer;
    config["target_modules"].push_back(module);
    if (update.rank() != first.rank()) config["rank_pattern"][module] = update.rank();
    if (AlphaOf(update) != AlphaOf(first)) config["alpha_pattern"][module] = AlphaOf(update);
  }
  return config.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

/// PEFT gains variants often. Each has come as a switch "use_…" or a table "…_config".
bool ChangesTheComputation(const std::string& key, const JsonValue& value) {
  static const std::set<std::string> harmless = {"use_rslora", "eva_config", "runtime_config"};
  static const std::set<std::string> harmful = {
      "modules_to_save",   "lora_bias",         "trainable_token_indices",
      "layer_replication", "target_parameters", "alora_invocation_tokens"};
  // The other ways to start, such as PiSSA, alter the base model's weights.
  static const std::set<std::string> plain_starts = {"gaussian", "eva", "orthogonal"};
  if (value.is_unset() || harmless.count(key) > 0) return false;
  if (key == "bias") return value.String() != "none";
  if (key == "init_lora_weights")
    return value.is_string() && plain_starts.count(value.String()) == 0;
  return harmful.count(key) > 0 || StartsWith(key, "use_") || EndsWith(key, "_config");
}

void RequirePlainLora(const JsonValue& config) {
  const JsonValue type = config["peft_type"];
  if (type.String() != "LORA") {
    type.Fail("the adapter is of the type " + Quoted(type.String()) + ", not LORA" + kMergeInstead);
  }
  for (const auto& [key, value] : config.Members()) {
    if (!ChangesTheComputation(key, value)) continue;
    value.Fail("the adapter sets " + Quoted(key) + ", which goes beyond plain LoRA" +
               kMergeInstead);
  }
}

/// A setting with exceptions for some modules, as "r" has in "rank_pattern".
class PerModule {
 public:
  PerModule(const JsonValue& config, const char* defaults, const char* exceptions)
      : defaults_(config[defaults]) {
    const std::optional<JsonValue> table = config.Find(exceptions);
    if (!table) return;
    for (const auto& [key, value] : table->Members())
      exceptions_.emplace_back(Ending(key, value), value);
  }

  JsonValue For(const std::string& module) const {
    const std::string dotted = "." + module;
    const std::string anchored = ".^" + module;
    for (const auto& [ending, value] : exceptions_) {
      if (EndsWith(dotted, ending) || ending == anchored) return value;
    }
    return defaults_;
  }

 private:
  /// A key is a regular expression for the last parts of a name. Only plain ones are taken.
  static std::string Ending(const std::string& key, const JsonValue& value) {
    std::string name = key;
    for (std::size_t at = 0; (at = name.find("\\.", at)) != std::string::npos;) name.erase(at, 1);
    if (EndsWith(name, "$")) name.pop_back();
    if (!IsPlainName(std::string_view(name).substr(StartsWith(name, "^") ? 1 : 0))) {
      value.Fail("the pattern " + Quoted(key) + " is not supported; name each layer instead");
    }
    return "." + name;
  }

  JsonValue defaults_;
  std::vector<std::pair<std::string, JsonValue>> exceptions_;
};

std::string_view WithoutPrefix(std::string_view name, std::string_view prefix) {
  return name.substr(StartsWith(name, prefix) ? prefix.size() : 0);
}

/// By the names of PEFT's modules, and with no scales yet.
std::map<std::string, LowRankUpdate> ReadUpdates(const SafetensorsReader& file) {
  std::map<std::string, LowRankUpdate> updates;
  for (const auto& [name, entry] : file.entries()) {
    const bool is_a = EndsWith(name, kSuffixA);
    const std::string_view module =
        WithoutPrefix(std::string_view(name).substr(0, name.rfind(".lora_")), kWrapperPrefix);
    if (!(is_a || EndsWith(name, kSuffixB)) || entry.shape.size() != 2 || entry.size == 0) {
      throw InputError(file.path(), Quoted(WithoutPrefix(name, kWrapperPrefix)) +
                                        " is not LoRA on a linear layer" + kMergeInstead);
    }
    file.RequireFloats(entry);
    LowRankUpdate& update = updates[std::string(module)];
    Matrix& half = is_a ? update.a : update.b;
    half = Matrix(entry.shape[0], entry.shape[1]);
    file.Read(entry, 0, half);
  }
  if (updates.empty()) throw InputError(file.path(), "holds no tensors");
  return updates;
}

void RequireFiles(const std::string& folder) {
  if (!IsFolder(folder)) throw InputError(folder, "is not a folder, which a PEFT adapter is");
  if (!IsFile(PathIn(folder, kAdapterConfigFile))) {
    throw InputError(folder, "has no adapter_config.json, so it is not a PEFT adapter");
  }
  const std::string pickle = PathIn(folder, "adapter_model.bin");
  if (!IsFile(PathIn(folder, kAdapterWeightsFile)) && IsFile(pickle)) {
    throw InputError(pickle,
                     "is a PyTorch pickle, which can run code and is not read; load the "
                     "adapter in PEFT, and write safetensors with save_pretrained");
  }
}

/// "name" of "owner/name", "/models/name/" and the like.
std::string LastPartOf(std::string name) {
  name.erase(name.find_last_not_of("/\\") + 1);
  return FoldCase(name.substr(name.find_last_of("/\\") + 1));
}

bool IsBaseOf(const PeftAdapter& peft, const PretrainedModel& model) {
  if (peft.base_model.empty()) return true;
  // With no revision given, any of the repository's may have been meant.
  if (peft.base_model == model.repository && peft.revision.empty()) return true;
  std::string hash;
  FaultOf([&] { hash = FindPretrained(peft.base_model, peft.revision).hash; });
  if (!hash.empty()) return hash == model.hash;
  if (model.repository.empty()) return LastPartOf(peft.base_model) == LastPartOf(model.folder);
  if (IsRepository(peft.base_model)) return FoldCase(peft.base_model) == FoldCase(model.repository);
  // A folder on the computer that trained it, which may be a snapshot in that one's cache.
  const std::string last = LastPartOf(peft.base_model);
  return last == LastPartOf(model.repository) || last == model.revision;
}

}  // namespace

void RequireSameBase(const PeftAdapter& peft, const PretrainedModel& model,
                     const std::string& folder) {
  if (IsBaseOf(peft, model)) return;
  throw InputError(PathIn(folder, kAdapterConfigFile),
                   "the adapter was made for " + peft.base_model +
                       (peft.revision.empty() ? "" : " at " + peft.revision) + ", not for " +
                       model.name() +
                       "; give that model as --pretrained, or if the two are the same, correct "
                       "base_model_name_or_path");
}

void WritePeft(const PeftAdapter& peft, const Family& family, const std::string& folder) {
  if (peft.adapter.layers.empty()) throw Error("the adapter has no layers to export");
  SafetensorsWriter weights;
  for (const auto& [layer, update] : peft.adapter.layers) {
    const std::string module = std::string(kWrapperPrefix).append(family.module_prefix) + layer;
    weights.Add(module + std::string(kSuffixA), {update.a.rows(), update.a.cols()}, update.a);
    weights.Add(module + std::string(kSuffixB), {update.b.rows(), update.b.cols()}, update.b);
  }
  WriteFileAtomically(PathIn(folder, kAdapterWeightsFile), weights.Bytes(), Access::kOwnerOnly);
  WriteFileAtomically(PathIn(folder, kAdapterConfigFile), FormatConfig(peft, family),
                      Access::kOwnerOnly);
}

PeftAdapter ReadPeft(const std::string& folder) {
  RequireFiles(folder);
  const JsonDocument config_file(PathIn(folder, kAdapterConfigFile));
  const JsonValue config = config_file.root();
  RequirePlainLora(config);
  const PerModule ranks(config, "r", "rank_pattern");
  const PerModule alphas(config, "lora_alpha", "alpha_pattern");
  const std::optional<JsonValue> use_rslora = config.Find("use_rslora");
  const bool stabilised = use_rslora && use_rslora->Bool();

  PeftAdapter peft;
  if (const auto name = config.Find("base_model_name_or_path")) peft.base_model = name->String();
  if (const auto revision = config.Find("revision")) peft.revision = revision->String();
  const SafetensorsReader weights(PathIn(folder, kAdapterWeightsFile));
  for (auto& [module, update] : ReadUpdates(weights)) {
    if (update.a.empty() || update.b.empty()) {
      throw InputError(weights.path(), Quoted(module) + " has only one of lora_A and lora_B");
    }
    constexpr int kMostRank = 1 << 16;
    const int rank = ranks.For(module).Int(1, kMostRank);
    if (update.a.rows() != rank || update.b.cols() != rank) {
      ranks.For(module).Fail("the weights of " + Quoted(module) + " are not of this rank");
    }
    const double scale = alphas.For(module).Number() / (stabilised ? std::sqrt(rank) : rank);
    constexpr double kMostScale = 1e9;
    if (std::abs(scale) > kMostScale) alphas.For(module).Fail("this alpha is far too large");
    update.scale = static_cast<float>(scale);
    peft.adapter.layers.emplace(WithoutPrefix(module, kModelPrefix), std::move(update));
  }
  return peft;
}

void ExportAdapters(const AdaptedModels& models, const std::string& folder) {
  for (const AdaptedModel& each : models) {
    const std::string& name = each.source.name();
    WritePeft({each.adapter.lora, name, each.source.revision}, *each.family,
              models.size() == 1 ? folder : PathIn(folder, LastPartOf(name)));
  }
}

void ImportAdapters(const std::string& folder, AdaptedModels& models) {
  std::set<std::string> folders;
  std::error_code ignored;
  for (const auto& inside : std::filesystem::directory_iterator(folder, ignored)) {
    if (IsFile(PathIn(inside.path(), kAdapterConfigFile))) folders.insert(inside.path());
  }
  if (folders.empty() || IsFile(PathIn(folder, kAdapterConfigFile))) folders = {folder};
  for (const std::string& path : folders) {
    PeftAdapter peft = ReadPeft(path);
    if (models.empty())
      throw InputError(path,
                       "an adapter needs --pretrained; it was made for " + Quoted(peft.base_model));
    const auto base = std::find_if(models.begin(), models.end() - 1,
                                   [&](auto& each) { return IsBaseOf(peft, each.source); });
    RequireSameBase(peft, base->source, path);
    OpenModels({*base})[0]->With(peft.adapter, path);
    *base = {base->source, base->family, {std::move(peft.adapter)}, /*is_imported=*/true};
  }
}

}  // namespace meant
