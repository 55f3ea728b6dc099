#include "meant/pretrained/hub/families.h"

#include "meant/base/text.h"
#include "meant/pretrained/model_folder.h"
#include "meant/pretrained/parakeet/parakeet.h"
#include "meant/pretrained/whisper/assembly.h"
#include "meant/pretrained/whisper/whisper.h"

namespace meant {
namespace {

template <typename Model>
std::unique_ptr<Pretrained> OpenAs(const std::string& folder, const LoadOptions& options) {
  return std::make_unique<Model>(folder, options);
}

}  // namespace

const std::vector<Family>& Families() {
  static const std::vector<Family> table{
      {"whisper", "WhisperForConditionalGeneration", "model.", kGenerationFile,
       [](const std::string& name) { return StartsWith(name, "whisper-") ? "openai/" + name : ""; },
       [](const JsonValue& config) { ReadWhisperSizes(config); },
       [](const std::string& folder) {
         whisper::OpenCheckpoint(folder, ReadWhisperConfig(folder));
       },
       OpenAs<whisper::Whisper>},
      {"parakeet_tdt", "ParakeetForTDT", "", parakeet::kProcessorFile,
       [](const std::string& name) -> std::string {
         return name == "parakeet" ? "nvidia/parakeet-tdt-0.6b-v3" : "";
       },
       [](const JsonValue& config) { parakeet::Config::From(config); },
       [](const std::string& folder) { parakeet::Config::Read(folder).OpenCheckpoint(folder); },
       OpenAs<parakeet::Parakeet>}};
  return table;
}

const Family* FindFamily(const std::string& model_type) {
  for (const Family& family : Families()) {
    if (model_type == family.model_type) return &family;
  }
  return nullptr;
}

const Family& FamilyOf(const JsonValue& config) {
  const std::optional<JsonValue> type = config.Find("model_type");
  if (!type) config.Fail("\"model_type\" is missing, so the model is not in transformers' layout");
  const Family* family = FindFamily(type->String());
  if (family == nullptr) {
    const auto known =
        MapEach(Families(), [](const Family& each) { return Quoted(each.model_type); });
    type->Fail("the model is of the type " + Quoted(type->String()) + ", not " +
               Join(known, " or "));
  }
  for (const char* key : {"quantization_config", "quantization"}) {
    if (const auto quantised = config.Find(key))
      quantised->Fail("the model is quantised; use the one that it was made from");
  }
  return *family;
}

const Family& FamilyOf(const std::string& folder) {
  RefuseForeignFolder(folder);
  return FamilyOf(JsonDocument(PathIn(folder, kConfigFile)).root());
}

std::shared_ptr<const Pretrained> OpenPretrained(const std::string& folder,
                                                 const LoadOptions& options) {
  return FamilyOf(folder).open(folder, options);
}

}  // namespace meant
