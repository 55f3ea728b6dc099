// Which files make up a model in Hugging Face's layout.
#pragma once

#include <string>
#include <vector>

#include "meant/base/json_document.h"

#include "meant/language/locale.h"

namespace meant {

constexpr const char* kConfigFile = "config.json";
constexpr const char* kGenerationFile = "generation_config.json";
constexpr const char* kWeightsFile = "model.safetensors";
constexpr const char* kShardIndexFile = "model.safetensors.index.json";
constexpr const char* kTokeniserFile = "tokenizer.json";
/// These three can stand in for kTokeniserFile.
constexpr const char* kVocabularyFile = "vocab.json";
constexpr const char* kMergesFile = "merges.txt";
constexpr const char* kAddedTokensFile = "added_tokens.json";

std::string PathIn(const std::string& folder, const std::string& name);

/// Whether a name from outside is safe as it stands in a path, an address and a shell's command.
bool IsPlainName(std::string_view name);

/// The files that a shard index names, sorted. Throws InputError for a name that is not plainly
/// that of a safetensors file in the same folder.
std::vector<std::string> ShardNames(const JsonValue& index);

/// The paths of the weights: one file, or the shards. Throws InputError if one is missing.
std::vector<std::string> WeightPaths(const std::string& folder);

/// Throws an InputError that says what `folder` is, if it has no configuration or is known to be
/// another program's conversion.
void RefuseForeignFolder(const std::string& folder);

/// Whether every file is there that a model cannot do without. They may yet be damaged.
bool HasModelFiles(const std::string& folder);

/// Throws the InputError for a model that lacks a language.
[[noreturn]] void RefuseLanguage(const std::string& folder, const Locale& locale);

}  // namespace meant
