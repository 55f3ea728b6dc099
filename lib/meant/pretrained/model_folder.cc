#include "meant/pretrained/model_folder.h"

#include <algorithm>
#include <filesystem>
#include <set>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"

namespace meant {
namespace {

namespace fs = std::filesystem;

constexpr const char* kUseOriginal = "; use the model that it was converted from";
constexpr const char* kSaveAgain =
    "; load the model in transformers, and write safetensors with save_pretrained";

bool HasWeights(const std::string& folder) {
  return IsFile(PathIn(folder, kWeightsFile)) || IsFile(PathIn(folder, kShardIndexFile));
}

/// What a file's name says of weights that are not safetensors, or "".
std::string DescribeForeignWeights(const std::string& name) {
  using std::string_literals::operator""s;
  if (name == "adapter_config.json") return "belongs to a PEFT adapter, not to a whole model";
  if (name == "model.bin") return "is a CTranslate2 model"s + kUseOriginal;
  if (StartsWith(name, "ggml") || EndsWith(name, ".gguf")) {
    return "is a ggml model"s + kUseOriginal;
  }
  if (EndsWith(name, ".onnx")) return "is an ONNX model"s + kUseOriginal;
  if (EndsWith(name, ".nemo")) return "is NeMo's archive; use the model in Hugging Face's layout";
  if (EndsWith(name, ".pt")) return "is a PyTorch pickle; use the model in Hugging Face's layout";
  if (StartsWith(name, "pytorch_model") && EndsWith(name, ".bin")) {
    return "is a PyTorch pickle, which can run code and is not read"s + kSaveAgain;
  }
  if (name == "tf_model.h5" || name == "flax_model.msgpack") {
    return "is for TensorFlow or Flax"s + kSaveAgain;
  }
  return "";
}

void RefuseForeignWeights(const std::string& path) {
  const std::string cause = DescribeForeignWeights(fs::path(path).filename());
  if (!cause.empty()) throw InputError(path, cause);
}

}  // namespace

std::string PathIn(const std::string& folder, const std::string& name) {
  return fs::path(folder) / name;
}

bool IsPlainName(std::string_view name) {
  constexpr std::size_t kLongest = 200;
  constexpr std::string_view kLetters =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789._-";
  return !name.empty() && name.size() <= kLongest && name.front() != '.' && name.front() != '-' &&
         name.find_first_not_of(kLetters) == std::string_view::npos;
}

std::vector<std::string> ShardNames(const JsonValue& index) {
  std::set<std::string> names;
  for (const auto& [tensor, file] : index["weight_map"].Members()) {
    const auto [name, is_new] = names.insert(file.String());
    if (is_new && !(IsPlainName(*name) && EndsWith(*name, ".safetensors"))) {
      file.Fail(Quoted(*name) + " is not the name of a safetensors file beside the index");
    }
  }
  if (names.empty()) index.Fail("the index names no files");
  return {names.begin(), names.end()};
}

std::vector<std::string> WeightPaths(const std::string& folder) {
  if (!HasWeights(folder)) throw InputError(PathIn(folder, kWeightsFile), "is missing");
  if (IsFile(PathIn(folder, kWeightsFile))) return {PathIn(folder, kWeightsFile)};
  std::vector<std::string> paths = ShardNames(JsonDocument(PathIn(folder, kShardIndexFile)).root());
  for (std::string& path : paths) {
    path = PathIn(folder, path);
    if (!IsFile(path)) throw InputError(path, "is missing, though the index names it");
  }
  return paths;
}

void RefuseForeignFolder(const std::string& folder) {
  if (IsFile(folder)) {
    RefuseForeignWeights(folder);
    throw InputError(folder, "is a file, but a model's whole folder is needed");
  }
  if (!HasWeights(folder)) {
    std::error_code error;
    std::set<std::string> paths;
    for (fs::directory_iterator file(folder, error), end; file != end; file.increment(error)) {
      paths.insert(file->path());
    }
    if (error) throw InputError(folder, "cannot read: " + SystemMessage(error.value()));
    for (const std::string& path : paths) RefuseForeignWeights(path);
  }
  if (!IsFile(PathIn(folder, kConfigFile))) {
    throw InputError(folder, "has no config.json, so it is not a model in Hugging Face's layout");
  }
}

bool HasModelFiles(const std::string& folder) {
  const auto has = [&](const std::string& name) { return IsFile(PathIn(folder, name)); };
  if (!has(kConfigFile) || !HasWeights(folder)) return false;
  if (!has(kTokeniserFile) && !(has(kVocabularyFile) && has(kMergesFile))) return false;
  if (has(kWeightsFile)) return true;
  try {
    const auto shards = ShardNames(JsonDocument(PathIn(folder, kShardIndexFile)).root());
    return std::all_of(shards.begin(), shards.end(), has);
  } catch (const InputError&) {
    return false;  // Fetching the model again mends its index.
  }
}

void RefuseLanguage(const std::string& folder, const Locale& locale) {
  throw InputError(folder, "this model does not know " + locale.name() +
                               "; leave it out of --pretrained, or give --pretrained auto");
}

}  // namespace meant
