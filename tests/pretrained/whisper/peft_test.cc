#include "meant/pretrained/hub/peft.h"

#include <cmath>
#include <filesystem>
#include <nlohmann/json.hpp>

#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/pretrained/whisper/whisper.h"
#include "support/environment.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/sweep.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

namespace fs = std::filesystem;

std::string Stored(const std::string& name) {
  return SourcePath("tests/pretrained/whisper/stored/" + name);
}

std::string BytesOf(const Lora& adapter) {
  BinaryWriter out;
  adapter.Write(out);
  return out.bytes();
}

Lora FromBytes(const std::string& bytes) {
  BinaryReader in(bytes, "profile");
  return Lora::Read(in);
}

Lora On(const std::string& layer, int rank_of_b = 2) {
  return {{{layer, {Matrix(2, 32, 0.5F), Matrix(48, rank_of_b, -1), 0.25F}}}};
}

TEST(Lora, IsStoredWholeAndRefusedWhenCutOrMalformed) {
  const std::string bytes = BytesOf(On("encoder.layers.1.fc1"));
  const LowRankUpdate update = FromBytes(bytes).layers.at("encoder.layers.1.fc1");
  EXPECT_TRUE(update.a == Matrix(2, 32, 0.5F) && update.b == Matrix(48, 2, -1));
  EXPECT_EQ(update.scale, 0.25F);
  for (std::size_t size = 0; size < bytes.size(); ++size) {
    EXPECT_THROW(FromBytes(bytes.substr(0, size)), InputError);
  }
  EXPECT_ERROR(FromBytes(BytesOf(On("encoder.layers.1.fc1", 3))), "malformed");
}

TEST(Lora, FitsOnlyAModelWithItsLayersAndShapes) {
  const TemporaryFolder folder;
  RandomCheckpoint().Write(folder.Path());
  const auto model = OpenPretrained(folder.Path(), {LoadOptions::Precision::kFloats, ""});
  EXPECT_NO_THROW(model->With(On("encoder.layers.1.fc1")));
  EXPECT_ERROR(model->With(On("decoder.layers.1.fc1")), "[48, 32], but this one's is [64, 32]");
  for (const char* layer :
       {"encoder.layers.2.fc1", "encoder.conv1", "decoder.embed_tokens", "proj_out"})
    EXPECT_ERROR(model->With(On(layer)), "is no linear layer");
}

TEST(Peft, ScalesEachLayerByItsOwnRankAndAlpha) {
  const PeftAdapter peft = ReadPeft(Stored("peft"));
  EXPECT_EQ(peft.base_model, "openai/whisper-tiny");
  const auto& layers = peft.adapter.layers;
  EXPECT_FLOAT_EQ(layers.at("encoder.layers.0.self_attn.q_proj").scale, 3 / std::sqrt(2.0F));
  EXPECT_FLOAT_EQ(layers.at("encoder.layers.3.fc2").scale, 3);
  EXPECT_FLOAT_EQ(layers.at("decoder.layers.1.encoder_attn.k_proj").scale, 5 / std::sqrt(2.0F));
}

TEST(Peft, ExportsForTheOwnerAloneWhatPeftIsKnownToRead) {
  const TemporaryFolder folder;
  const PeftAdapter peft = ReadPeft(Stored("peft"));
  WritePeft(peft, Families()[0], folder.Path());
  EXPECT_EQ(nlohmann::json::parse(ReadFile(folder.Path("adapter_config.json"))),
            nlohmann::json::parse(ReadFile(Stored("exported_config.json"))));
  const SafetensorsReader ours(folder.Path("adapter_model.safetensors"));
  const SafetensorsReader theirs(Stored("peft/adapter_model.safetensors"));
  EXPECT_EQ(ours.entries().size(), theirs.entries().size());
  for (const auto& [name, entry] : theirs.entries()) {
    EXPECT_EQ(ours.entries().at(name).shape, entry.shape);
    EXPECT_TRUE(ours.entries().at(name).bytes == entry.bytes);
  }
  EXPECT_TRUE(BytesOf(ReadPeft(folder.Path()).adapter) == BytesOf(peft.adapter));
  for (const auto& file : fs::directory_iterator(folder.Path())) {
    EXPECT_EQ(file.status().permissions(), fs::perms::owner_read | fs::perms::owner_write);
  }
}

TEST(Peft, RefusesWhatWouldComputeSomethingElse) {
  const TemporaryFolder folder;
  WritePeft({On("encoder.layers.1.fc1"), "", ""}, Families()[0], folder.Path());
  const auto read_with = [&](const std::string& setting) {
    folder.Write("adapter_config.json",
                 R"({"peft_type": "LORA", "r": 2, "lora_alpha": 8, )" + setting + "}");
    return ReadPeft(folder.Path()).adapter.layers.begin()->second.scale;
  };
  EXPECT_EQ(read_with(R"("alpha_pattern": {"c1": 1, "^fc1": 1})"), 4);
  EXPECT_EQ(read_with(R"("alpha_pattern": {"^model\\.encoder.layers.1.fc1$": 1})"), 0.5);
  for (const char* setting :
       {R"("use_dora": true)", R"("bias": "all")", R"("lora_bias": true)",
        R"("modules_to_save": ["proj_out"])", R"("init_lora_weights": "pissa")"}) {
    EXPECT_ERROR(read_with(setting), "goes beyond plain LoRA") << setting;
  }
  EXPECT_ERROR(read_with(R"("peft_type": "ADALORA")"), "\"ADALORA\", not LORA");
  EXPECT_ERROR(read_with(R"("rank_pattern": {"fc1": 4})"), "are not of this rank");
  EXPECT_ERROR(read_with(R"("alpha_pattern": {"fc[12]": 4})"), "is not supported");
}

TEST(Peft, IsRefusedForAnotherModelOfTheSameShape) {
  const TemporaryFolder folder;
  ScopedEnvironment environment;
  environment.MoveHome(folder.Path("home"));
  const auto fault = [](const std::string& base, const PretrainedModel& model) {
    return FaultOf([&] { RequireSameBase({{}, base, ""}, model, "adapter"); });
  };
  const PretrainedModel cached{"", "openai/whisper-tiny", std::string(40, 'a'), "hash"};
  for (const char* base : {"openai/whisper-tiny", "/data/models/whisper-tiny/", ""})
    EXPECT_EQ(fault(base, cached), "") << base;
  for (const char* base : {"openai/whisper-tiny.en", "clinic/whisper-tiny", "/data/runs/7"})
    EXPECT_THAT(fault(base, cached), ::testing::HasSubstr("was made for " + std::string(base)));

  RandomCheckpoint model;
  for (const char* name : {"original", "copy"}) model.Write(folder.Path(name));
  model.seed = 2;
  model.Write(folder.Path("tuned/original"));
  EXPECT_EQ(fault(folder.Path("original"), FindPretrained(folder.Path("copy"))), "");
  EXPECT_NE(fault(folder.Path("original"), FindPretrained(folder.Path("tuned/original"))), "");
}

TEST(PeftOnWhisperTiny, GivesPeftsLogitsWithAnExportedAdapter) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const TemporaryFolder exported;
  WritePeft(ReadPeft(Stored("peft")), Families()[0], exported.Path());
  const auto tuned = OpenPretrained(WhisperTiny(), {LoadOptions::Precision::kFloats, ""})
                         ->With(ReadPeft(exported.Path()).adapter);
  const whisper::Network& network = dynamic_cast<const whisper::Whisper&>(*tuned).network();
  const WhisperConfig config = ReadWhisperConfig(WhisperTiny());

  const std::vector<float> samples = Sweep(16037);
  const int positions = config.sizes.encoder.positions;
  const whisper::Window full(samples.size(), positions, {positions, 0});
  const whisper::CrossCache cross = network.decoder.CacheEncoded(
      network.encoder.Forward(whisper::LogMel(80).Compute(samples, full.mel_frames), full), full);
  whisper::TokenTree tree;
  const int last = tree.Add(config.prefix, whisper::TokenTree::kNoParent);
  const nnet::Tensor logits = network.decoder.output.Forward(network.decoder.Forward(tree, cross));

  const JsonDocument references(Stored("peft_logits.json"));
  const JsonValue reference = references.root().Items().at(0);
  int token = 0;
  for (const JsonValue& logit : reference["logits"].Items()) {
    EXPECT_NEAR(logits.Row(last)[token], logit.Number(), 1e-3) << token;
    token += reference["stride"].Int(1, config.sizes.vocabulary);
  }
  EXPECT_GE(token, config.sizes.vocabulary);
}

}  // namespace
}  // namespace meant::testing
