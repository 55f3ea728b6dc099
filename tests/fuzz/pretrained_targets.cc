// The files of a pretrained model, and of an adapter.
#include <stdexcept>

#include "fuzz/targets.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/hub/peft.h"
#include "meant/pretrained/tokeniser.h"
#include "meant/pretrained/whisper/assembly.h"
#include "support/files.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

const Inputs kConfigFiles = {"config.json", "generation_config.json",
                             "model.safetensors.index.json"};
const Inputs kTokeniserFiles = {"tokenizer.json", "vocab.json", "merges.txt", "added_tokens.json"};

RandomCheckpoint SmallModel(bool newer_files) {
  RandomCheckpoint model;
  model.sizes = {2, 4, 280, {1, 2, 4, 8}, {1, 2, 4, 8}};
  model.shards = 2;
  model.tokenizer_json = model.generation_config = newer_files;
  return model;
}

/// Those files of two models, as AsFolder takes them.
std::function<Inputs()> FilesOfModels(const Inputs& names) {
  return [names] {
    Inputs seeds;
    for (const bool newer_files : {true, false}) {
      const TemporaryFolder folder;
      SmallModel(newer_files).Write(folder.Path());
      Inputs parts;
      for (const std::string& name : names) {
        parts.push_back(IsFile(folder.Path(name)) ? ReadFile(folder.Path(name)) : "");
      }
      seeds.push_back(Join(parts, "\f"));
    }
    return seeds;
  };
}

void ReadTensors(const std::string& bytes) {
  const SafetensorsReader file(bytes, "input");
  for (const auto& [name, entry] : file.entries()) {
    file.RequireFloats(entry);
    std::vector<float> values(entry.size);
    file.Read(entry, 0, values);
  }
}

Inputs TensorSeeds() {
  SafetensorsWriter writer;
  const std::vector<float> values = {1, -2, 1e-6F, 0};
  writer.Add("a", {2, 2}, values);
  writer.Add("b", {4}, values, StoredType::kF16);
  writer.Add("é", {1, 4, 1}, values, StoredType::kBf16);
  return {writer.Bytes()};
}

void OpenCheckpoint(const std::string& bytes) {
  [[maybe_unused]] static const auto weights = SmallModel(true).Write(AsFolder("", "whisper", {}));
  const std::string folder = AsFolder(bytes, "whisper", kConfigFiles);
  const WhisperConfig config = ReadWhisperConfig(folder);
  const Checkpoint checkpoint = whisper::OpenCheckpoint(folder, config);
  std::vector<float> row(config.sizes.width);
  for (const int token : config.prefix) checkpoint.ReadRows(kTokenEmbeddings, token, row);
}

void UseTokeniser(const std::string& bytes) {
  const Tokeniser tokeniser(AsFolder(bytes, "tokeniser", kTokeniserFiles));
  const std::string text = ToUtf8(ToCodePoints(" the hello " + bytes.substr(0, 200)));
  const bool may_drop = bytes.find("Metaspace") != std::string::npos;
  if (tokeniser.Decode(tokeniser.Encode(text)) != text && !may_drop)
    throw std::logic_error("text was lost");
}

std::string StoredAdapter(const std::string& name) {
  return ReadFile(SourcePath("tests/pretrained/whisper/stored/" + name));
}

void ReadPeftConfig(const std::string& bytes) {
  [[maybe_unused]] static const std::string weights =
      AsFile(StoredAdapter("peft/adapter_model.safetensors"), "peft/adapter_model.safetensors");
  ReadPeft(AsFolder(bytes, "peft", {"adapter_config.json"}));
}

Inputs PeftSeeds() {
  return {StoredAdapter("peft/adapter_config.json"), StoredAdapter("exported_config.json")};
}

const Inputs kParakeetFiles = {"config.json", "tokenizer.json"};

std::string StoredParakeet(const std::string& name) {
  return ReadFile(SourcePath("tests/pretrained/parakeet/stored/model/" + name));
}

void UseParakeet(const std::string& bytes) {
  [[maybe_unused]] static const std::string weights =
      AsFile(StoredParakeet("model.safetensors"), "parakeet/model.safetensors");
  OpenPretrained(AsFolder(bytes, "parakeet", kParakeetFiles), {LoadOptions::Precision::kFloats, ""})
      ->Encode(std::vector<float>(2000, 1))
      ->Score({"the"});
}

Inputs ParakeetSeeds() { return {Join(MapEach(kParakeetFiles, StoredParakeet), "\f")}; }

const AddFuzzTarget kTargets[]{
    {"safetensors", {ReadTensors, TensorSeeds}},
    {"whisper-config", {OpenCheckpoint, FilesOfModels(kConfigFiles)}},
    {"whisper-tokeniser", {UseTokeniser, FilesOfModels(kTokeniserFiles)}},
    {"parakeet", {UseParakeet, ParakeetSeeds}},
    {"peft-config", {ReadPeftConfig, PeftSeeds}}};

}  // namespace
}  // namespace meant::testing
