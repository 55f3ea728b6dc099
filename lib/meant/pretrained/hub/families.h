// The families of pretrained models that meant can run.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "meant/base/json_document.h"
#include "meant/pretrained/pretrained.h"
#include "meant/pretrained/weight_cache.h"

namespace meant {

struct Family {
  /// As in config.json.
  const char* model_type;
  /// The class in transformers, and what it puts before the name of a layer.
  const char* class_name;
  const char* module_prefix;
  /// The file of settings that it may have beside config.json.
  const char* settings_file;
  /// The repository of a short name, or "".
  std::string (*repository_of)(const std::string& name);
  /// Both throw InputError unless it could be opened, and read no weights.
  void (*check_config)(const JsonValue& config);
  void (*check_folder)(const std::string& folder);
  std::unique_ptr<Pretrained> (*open)(const std::string& folder, const LoadOptions& options);
};

/// Of several models, the one whose family comes first here writes the result.
const std::vector<Family>& Families();

/// Null if there is none.
const Family* FindFamily(const std::string& model_type);
/// From config.json. Both throw InputError if the model is of no family here, or is quantised.
const Family& FamilyOf(const JsonValue& config);
const Family& FamilyOf(const std::string& folder);

/// Throws InputError.
std::shared_ptr<const Pretrained> OpenPretrained(const std::string& folder,
                                                 const LoadOptions& options = {});

}  // namespace meant
